"""Prints the tables of docs/benchmarks.md. Run it by scripts/benchmark."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import ablation
import bit_sets
import doubts
import formulas
import gradient
import knowledge
import logs
import monitoring
import noise
import oracles
import processes
import quality
import realistic
import reduction
import specifications
import speed
import translation
import waveforms

SECTIONS = {
    "quality": quality.learners,
    "realistic": realistic.suites,
    "evaluator": realistic.evaluator,
    "formulas": formulas.suites,
    "rules": formulas.evaluator,
    "logs": logs.suites,
    "waveforms": waveforms.suites,
    "processes": processes.suites,
    "monitor": monitoring.suites,
    "translation": translation.beside_spot,
    "specifications": specifications.beside_spot,
    "diagrams": specifications.beside_oxidd,
    "knowledge": knowledge.suites,
    "effort": gradient.by_effort,
    "passes": gradient.passes,
    "bit-sets": bit_sets.beside_the_crate,
    "noise": noise.noise,
    "doubts": doubts.messages,
    "ablation": ablation.ablation,
    "ablation-of-voting": ablation.voting,
    "ablation-of-runs": ablation.whole_runs,
    "ablation-of-miners": ablation.miners,
    "teacher": quality.teacher,
    "active": oracles.active,
    "reduction": reduction.reduction,
    "peers": speed.beside_the_authors,
    "spot": speed.beside_spot,
    "scale": speed.at_scale,
    "reading": speed.reading,
    "characteristic": speed.characteristic_samples,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; default: all")
    with tempfile.TemporaryDirectory() as scratch:
        for name in parser.parse_args().sections or SECTIONS:
            print(f"\n## {name}\n", flush=True)
            SECTIONS[name](Path(scratch))


if __name__ == "__main__":
    main()
