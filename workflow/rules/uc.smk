# Unit commitment: build, solve, evaluate. These are the longest jobs, so they start first.


rule build_uc:
    input:
        unpack(lambda wildcards: as_inputs(case(wildcards).files)),
    output:
        model=of_problem(paths.MODEL, "uc"),
    log:
        "results/logs/build/uc/{case}.log",
    priority: 1
    conda:
        "../../envs/solve.yaml"
    resources:
        mem_mb=request(requests.case_mb),
        runtime=request(requests.build_minutes),
    params:
        job=lambda wildcards: case(wildcards).job_params(),
        code=code("build_uc.py", "_case.py"),
    script:
        "../scripts/build_uc.py"


rule solve_uc:
    input:
        unpack(lambda wildcards: as_inputs(case(wildcards).files)),
        model=of_problem(paths.MODEL, "uc"),
    output:
        result=of_problem(paths.RESULT, "uc"),
        dispatch=of_problem(paths.DISPATCH, "uc"),
    log:
        "results/logs/solve/uc/{case}.log",
    priority: 1
    conda:
        "../../envs/solve.yaml"
    threads: lambda wildcards: case(wildcards).solver.threads
    resources:
        mem_mb=request(requests.case_mb),
        runtime=request(requests.solve_minutes),
    params:
        job=lambda wildcards: case(wildcards).job_params(),
        solver=lambda wildcards: case(wildcards).solver.model_dump(exclude={"threads"}),
        code=code("solve_uc.py", "_case.py"),
    script:
        "../scripts/solve_uc.py"


rule evaluate_uc:
    input:
        unpack(lambda wildcards: as_inputs(case(wildcards).trial_inputs())),
    output:
        evaluation=of_problem(paths.EVALUATION, "uc"),
    log:
        "results/logs/evaluate/uc/{case}.log",
    priority: 1
    conda:
        "../../envs/solve.yaml"
    resources:
        mem_mb=request(requests.trial_mb),
        runtime=request(requests.trial_minutes),
    params:
        trial=lambda wildcards: case(wildcards).trial_params(),
        code=code("evaluate_uc.py"),
    script:
        "../scripts/evaluate_uc.py"
