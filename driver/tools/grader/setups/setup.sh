#!/usr/bin/env bash
# Gradescope runs this once, to build the image. It needs Septet for Linux beside it, as a wheel
# or as the program `driver`.
set -euo pipefail
cd "$(dirname "$0")"

apt-get update
apt-get install -y python3 python3-venv {packages}
if compgen -G './*.whl' > /dev/null; then
  python3 -m venv venv
  venv/bin/pip install ./*.whl
  ln -sf venv/bin/driver driver
fi
chmod +x driver
./driver --version
