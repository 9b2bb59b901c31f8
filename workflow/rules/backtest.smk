# A backtest keeps each day in a cache that is no output, so it goes on after a kill, and a longer
# history costs only its new days.


rule backtest:
    input:
        unpack(lambda wildcards: as_inputs(JOBS.backtests[wildcards.case].files)),
    output:
        backtest=paths.BACKTEST,
    log:
        "results/logs/backtest/{case}.log",
    priority: 1
    conda:
        "../../envs/solve.yaml"
    threads: lambda wildcards: min(JOBS.backtests[wildcards.case].solver.threads, 2)
    resources:
        mem_mb=requests.small_mb,
        runtime=requests.backtest_minutes,
    params:
        job=lambda wildcards: JOBS.backtests[wildcards.case].params(),
        highspy=solver_version(),
        code=code("backtest.py", unused=NOT_IN_A_SOLVE),
    script:
        "../scripts/backtest.py"


rule score:
    input:
        history=lambda wildcards: as_input(JOBS.scores[wildcards.case].files["history"]),
    output:
        scores=paths.SCORES,
    log:
        "results/logs/score/{case}.log",
    conda:
        "../../envs/data.yaml"
    resources:
        mem_mb=requests.small_mb,
        runtime=requests.small_minutes,
    params:
        job=lambda wildcards: JOBS.scores[wildcards.case].score_params(),
        code=code("score.py"),
    script:
        "../scripts/score.py"
