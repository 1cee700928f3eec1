#!/usr/bin/env bash
# Unpack Odoo 19 from Debian's unstable suite into a folder, with a Python environment of its own.
# Nothing is installed on the system, and apt's own state is left alone.
set -euo pipefail
home=$(realpath -m "$1")
uv=$(realpath "$2")
here=$(dirname "$(realpath "$0")")

mkdir -p "$home"/apt/{lists/partial,cache/archives/partial,none}
cd "$home/apt"
key=/usr/share/keyrings/debian-archive-keyring.gpg
echo "deb [signed-by=$key] http://deb.debian.org/debian unstable main" >sources.list
apt=(
  apt-get -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o "Dir::Etc::SourceParts=$PWD/none"
  -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache"
)
"${apt[@]}" update
"${apt[@]}" download odoo-19
dpkg-deb -x odoo-19_*.deb "$home/root"
cd "$home"
rm -r apt

"$uv" venv --quiet --allow-existing --python "$(dirname "$uv")/python" venv
"$uv" pip install --quiet --python venv/bin/python --requirement "$here/requirements.txt"
touch installed
