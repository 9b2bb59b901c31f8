# The hooks use the locked tools of `make install`, so they agree with `make lint`.
repos:
  - repo: local
    hooks:
      - {id: ruff, name: ruff, entry: .venv/bin/ruff check --fix, language: system, types: [python]}
      - {id: format, name: ruff format, entry: .venv/bin/ruff format, language: system, types: [python]}
      - {id: snakefmt, name: snakefmt, entry: .venv/bin/snakefmt, language: system, files: 'Snakefile$|\.smk$'}
      - {id: mypy, name: mypy, entry: .venv/bin/mypy, language: system, types: [python], pass_filenames: false}
      - {id: imports, name: import contracts, entry: .venv/bin/lint-imports, language: system, types: [python], pass_filenames: false}
