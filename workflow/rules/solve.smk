# Each problem has three rules: build, solve and evaluate. The longest jobs start first.

for problem in problems():
    LONG = problem.appetite.trial_minutes > 0

    rule:
        name:
            f"build_{problem.name}"
        input:
            unpack(lambda wildcards: as_inputs(case(wildcards).files)),
        output:
            model=of_problem(paths.MODEL, problem),
        log:
            of_problem("results/logs/build/{problem}/{case}.log", problem),
        priority: int(LONG)
        conda:
            "../../envs/solve.yaml"
        resources:
            mem_mb=request(requests.case_mb),
            runtime=request(requests.build_minutes),
        params:
            job=lambda wildcards: case(wildcards).job_params(),
            highspy=solver_version(),
            code=code("build.py", "_case.py", problem=problem.name, unused=NOT_IN_A_SOLVE),
        script:
            "../scripts/build.py"

    rule:
        name:
            f"solve_{problem.name}"
        input:
            unpack(lambda wildcards: as_inputs(case(wildcards).files)),
            model=of_problem(paths.MODEL, problem),
        output:
            result=of_problem(paths.RESULT, problem),
            dispatch=of_problem(paths.DISPATCH, problem),
        log:
            of_problem("results/logs/solve/{problem}/{case}.log", problem),
        priority: int(LONG)
        conda:
            "../../envs/solve.yaml"
        threads: lambda wildcards: case(wildcards).solver.threads
        resources:
            mem_mb=request(requests.case_mb),
            runtime=request(requests.solve_minutes),
        params:
            job=lambda wildcards: case(wildcards).job_params(),
            solver=lambda wildcards: case(wildcards).solver.model_dump(exclude={"threads"}),
            highspy=solver_version(),
            code=code("solve.py", "_case.py", problem=problem.name, unused=NOT_IN_A_SOLVE),
        script:
            "../scripts/solve.py"

    rule:
        name:
            f"evaluate_{problem.name}"
        input:
            unpack(lambda wildcards: as_inputs(case(wildcards).trial_inputs())),
        output:
            evaluation=of_problem(paths.EVALUATION, problem),
        log:
            of_problem("results/logs/evaluate/{problem}/{case}.log", problem),
        priority: int(LONG)
        localrule: not LONG
        conda:
            "../../envs/solve.yaml"
        threads: lambda wildcards: case(wildcards).solver.threads
        resources:
            mem_mb=request(requests.trial_mb),
            runtime=request(requests.trial_minutes),
        params:
            trial=lambda wildcards: case(wildcards).trial_params(),
            highspy=solver_version(),
            code=code("evaluate.py", problem=problem.name, unused=NOT_IN_A_TRIAL),
        script:
            "../scripts/evaluate.py"
