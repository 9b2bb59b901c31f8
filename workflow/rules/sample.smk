# One fit per study and series; from it, one file per sampler and number of scenarios.


rule fit:
    input:
        history=lambda wildcards: as_input(JOBS.fits[wildcards.fit].history),
    output:
        fit=paths.FIT,
    log:
        "results/logs/fit/{fit}.log",
    conda:
        "../../envs/data.yaml"
    resources:
        mem_mb=requests.small_mb,
        runtime=requests.small_minutes,
    params:
        model=lambda wildcards: JOBS.fits[wildcards.fit].fit_params(),
        code=code("fit.py"),
    script:
        "../scripts/fit.py"


rule sample:
    input:
        unpack(lambda wildcards: as_inputs(draw(wildcards).inputs())),
    output:
        scenarios=paths.SCENARIOS,
        moments=paths.MOMENTS,
    log:
        "results/logs/sample/{draw}.log",
    conda:
        "../../envs/data.yaml"
    resources:
        mem_mb=lambda wildcards, attempt: requests.draw_mb(draw(wildcards), attempt),
        runtime=requests.small_minutes,
    params:
        draw=lambda wildcards: draw(wildcards).params(),
        code=code("sample.py"),
    script:
        "../scripts/sample.py"


onsuccess:
    for note in JOBS.notes():
        print(f"warning: {note}", file=sys.stderr)
