"""The command line of a benchmark that reads public data."""

import argparse
from pathlib import Path


def parser_with_data(usage: str | None) -> argparse.ArgumentParser:
    """A parser with `--data`, the folder of the data sets that docs/data.md lists."""
    parser = argparse.ArgumentParser(
        description=usage, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--data", type=_folder, default="data", metavar="DIR", help="docs/data.md")
    return parser


def _folder(name: str) -> Path:
    if not Path(name).is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {name}: see docs/data.md")
    return Path(name)
