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

# An image in which grading does not work should fail now, and not for the first student.
chmod +x denota
./denota --version
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/class/solution"
if [ -d assignment/solution ]; then cp -R assignment/solution "$work/class"; fi
./denota grade assignment "$work/class" --out "$work/marks" --jobs 1

IFS=, read -r _ score max_score _ < <(tail -n 1 "$work/marks/grades.csv")
if [ -d assignment/solution ] && [ "$score" != "$max_score" ]; then
  cat "$work/marks/solution/feedback.txt"
  echo "error: in this image the solution gets ${score:-no mark} and not $max_score; see above" >&2
  exit 1
fi
