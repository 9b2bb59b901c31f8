site_name: chancegrid
site_description: Chance-constrained scheduling in power systems
exclude_docs: "*.py"
validation:
  omitted_files: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer]

markdown_extensions:
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.superfences
  - toc: {permalink: true}

extra_javascript:
  - https://cdn.jsdelivr.net/npm/mathjax@3/es5/tex-mml-chtml.js

nav:
  - index.md
  - Tutorials:
      - tutorials/talk.md
      - tutorials/bidding.md
      - tutorials/grid.md
  - Models:
      - wind-producer.md
      - plants.md
      - own-models.md
      - unit-commitment.md
      - grid.md
      - uc-methods.md
      - scenarios.md
      - bidding.md
  - Using it:
      - commands.md
      - python-api.md
      - inputs.md
      - case-formats.md
      - results.md
      - workflow.md
      - studies.md
      - report.md
      - cluster.md
  - Reference:
      - reference/commands.md
      - reference/config.md
      - reference/python.md
      - glossary.md
      - benchmarks.md
      - architecture.md
