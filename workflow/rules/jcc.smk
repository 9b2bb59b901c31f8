# The wind producer: build, solve, evaluate.


rule build_jcc:
    input:
        unpack(lambda wildcards: as_inputs(case(wildcards).files)),
    output:
        model=of_problem(paths.MODEL, "jcc"),
    log:
        "results/logs/build/jcc/{case}.log",
    conda:
        "../../envs/solve.yaml"
    resources:
        mem_mb=request(requests.case_mb),
        runtime=request(requests.build_minutes),
    params:
        job=lambda wildcards: case(wildcards).job_params(),
        code=code("build_jcc.py", "_case.py"),
    script:
        "../scripts/build_jcc.py"


rule solve_jcc:
    input:
        unpack(lambda wildcards: as_inputs(case(wildcards).files)),
        model=of_problem(paths.MODEL, "jcc"),
    output:
        result=of_problem(paths.RESULT, "jcc"),
        dispatch=of_problem(paths.DISPATCH, "jcc"),
    log:
        "results/logs/solve/jcc/{case}.log",
    conda:
        "../../envs/solve.yaml"
    threads: lambda wildcards: case(wildcards).solver.threads
    resources:
        mem_mb=request(requests.case_mb),
        runtime=request(requests.solve_minutes),
    params:
        job=lambda wildcards: case(wildcards).job_params(),
        solver=lambda wildcards: case(wildcards).solver.model_dump(exclude={"threads"}),
        code=code("solve_jcc.py", "_case.py"),
    script:
        "../scripts/solve_jcc.py"


rule evaluate_jcc:
    input:
        unpack(lambda wildcards: as_inputs(case(wildcards).trial_inputs())),
    output:
        evaluation=of_problem(paths.EVALUATION, "jcc"),
    log:
        "results/logs/evaluate/jcc/{case}.log",
    localrule: True
    conda:
        "../../envs/solve.yaml"
    resources:
        mem_mb=request(requests.trial_mb),
        runtime=request(requests.trial_minutes),
    params:
        trial=lambda wildcards: case(wildcards).trial_params(),
        code=code("evaluate_jcc.py"),
    script:
        "../scripts/evaluate_jcc.py"
