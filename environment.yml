# conda supplies Python. pip supplies the versions that constraints.txt pins for that Python.
name: ybnb
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.16
  - pip
  - pip:
      - -c constraints.txt
      - -e .[course,test]
