# Source data, pinned by version or checksum. These run locally: cluster nodes may be offline.


rule retrieve_rts:
    output:
        folder=directory(paths.RTS_FOLDER),
        history=paths.RTS_HISTORY,
    log:
        "results/logs/retrieve/rts.log",
    localrule: True
    conda:
        "../../envs/data.yaml"
    params:
        code=code("retrieve_rts.py"),
    script:
        "../scripts/retrieve_rts.py"


rule rts_farms:
    input:
        folder=paths.RTS_FOLDER,
    output:
        expand(paths.RTS_FARM, farm=RTS_FARMS),
    log:
        "results/logs/retrieve/rts-farms.log",
    localrule: True
    conda:
        "../../envs/data.yaml"
    params:
        code=code("rts_farms.py"),
    script:
        "../scripts/rts_farms.py"


# Checksums fix these bytes, so neither the code nor the source of a copy is a reason to rerun.
# Snakemake does not track a param whose function takes `output`.
rule retrieve_wecc:
    output:
        folder=directory(paths.WECC_FOLDER),
    log:
        "results/logs/retrieve/wecc.log",
    localrule: True
    conda:
        "../../envs/data.yaml"
    params:
        local=lambda wildcards, output: CONFIG.wecc240_folder,
        url=lambda wildcards, output: CONFIG.wecc240_url,
    script:
        "../scripts/retrieve_wecc.py"
