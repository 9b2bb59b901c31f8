# Build, solve and evaluate.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - highspy==1.16.1
      - numpy==2.4.6
      - pandas==3.1.2
      - pyarrow==26.0.1
      - pydantic==2.14.4
      - pyomo==6.11.0
      - python-calamine==0.11.0
      - scipy==1.17.1
