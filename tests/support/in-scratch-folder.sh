#!/usr/bin/env bash
# Runs a test script in an empty folder, and removes the folder afterwards.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
bash "$1"
