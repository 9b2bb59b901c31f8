# Tables, figures and the page.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - highspy==1.16.1
      - jinja2==3.1.6
      - matplotlib==3.11.2
      - numpy==2.4.6
      - pandas==3.1.2
      - pillow==13.0.0
      - pyarrow==26.0.1
      - pydantic==2.14.4
      - python-calamine==0.11.0
      - scipy==1.17.1
