# Each study has outputs of its own, and so a rule of its own for tables and for figures.

for study in JOBS.studies:

    rule:
        name:
            f"tables_{study.key}"
        input:
            study_files(study),
        output:
            captioned(study, "tables"),
        log:
            REPORT_LOGS / f"tables_{study.key}.log",
        localrule: True
        conda:
            "../../envs/report.yaml"
        resources:
            mem_mb=requests.small_mb,
            runtime=requests.small_minutes,
        params:
            study=as_param(study),
            code=report_code("tables.py", "tables", [study]),
        script:
            "../scripts/tables.py"

    rule:
        name:
            f"figures_{study.key}"
        input:
            study_files(study),
        output:
            captioned(study, "figures"),
        log:
            REPORT_LOGS / f"figures_{study.key}.log",
        conda:
            "../../envs/report.yaml"
        resources:
            mem_mb=requests.small_mb,
            runtime=requests.small_minutes,
        params:
            study=as_param(study),
            code=report_code("figures.py", "figures", [study]),
        script:
            "../scripts/figures.py"


rule page:
    input:
        [file for study in JOBS.studies for file in study_files(study)],
        all_files("figures"),
    output:
        page=report(PAGE, caption="../report/page.rst", category="Summary"),
    log:
        REPORT_LOGS / "page.log",
    localrule: True
    conda:
        "../../envs/report.yaml"
    resources:
        mem_mb=requests.small_mb,
        runtime=requests.small_minutes,
    params:
        studies=[as_param(study) for study in JOBS.studies],
        config={"text": resolved_text(CONFIG)},
        code=report_code("page.py", "chapter", JOBS.studies),
    script:
        "../scripts/page.py"
