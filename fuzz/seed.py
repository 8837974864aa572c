#!/usr/bin/env python3
"""Fill fuzz/corpus with the programs of the recorded cases and the example structures."""

import json
import re
import shutil
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT / "fuzz" / "corpus"


def programs(case: dict) -> list[str]:
    arguments: list[str] = case["args"]
    if "-e" in arguments:
        return [arguments[-1]]
    if arguments[0] == "specs":
        # The target takes one argument a line.
        return ["\n".join(arguments[1:])]
    return [*case.get("files", {}).values(), case.get("stdin", "")]


def main() -> None:
    for file in (ROOT / "conformance" / "cases").glob("*.jsonl"):
        folder = CORPUS / file.stem.removesuffix("-alu")
        folder.mkdir(parents=True, exist_ok=True)
        cases = (json.loads(line) for line in file.read_text(encoding="utf-8").split("\n") if line)
        for number, text in enumerate(text for case in cases for text in programs(case)):
            (folder / f"case-{number}").write_bytes(text.encode("utf-8", "surrogateescape"))
    shutil.copytree(ROOT / "examples" / "drel", CORPUS / "cif", dirs_exist_ok=True)
    # The target reads its input as both dictionary and structure, so one seed holds both in one block.
    parts = [(CORPUS / "cif" / name).read_text(encoding="utf-8") for name in ("crystal.dic", "templates.cif", "perovskite.cif")]
    whole = parts[0] + re.sub(r"(?m)^data_.*", "", "".join(parts[1:]))
    (CORPUS / "cif" / "whole").write_text(whole, encoding="utf-8")


if __name__ == "__main__":
    main()
