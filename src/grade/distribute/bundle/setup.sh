#!/bin/bash
# Gradescope runs this once, as root, when it builds the image.
set -euo pipefail
cd "$(dirname "$0")"

# Each line names a program that submissions need, and the package that has it.
while read -r program package; do
  if ! command -v "$program" >/dev/null; then
    apt-get update </dev/null
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$package" </dev/null
  fi
done <packages.txt

# A binary that this image cannot run should fail the build, not the first student.
chmod +x denota
./denota --version
