# Marks each push on the visible cases. It needs Septet for Linux in .github, as a wheel or as the
# program `driver`. A student can change this file and the cases, so take no marks from it.
name: Grade
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - name: Install Septet
        run: |
          python3 -m venv "$RUNNER_TEMP/septet"
          if compgen -G '.github/*.whl'; then
            "$RUNNER_TEMP/septet/bin/pip" install .github/*.whl
          else
            install .github/driver "$RUNNER_TEMP/septet/bin"
          fi
      - name: Grade
        run: |
          {build}"$RUNNER_TEMP/septet/bin/driver" grade . --with "{pass}={command}" --json marks.json --junit marks.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: marks
          path: marks.*
