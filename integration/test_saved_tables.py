"""Tables as pandas, NumPy, R and sigrok really save them."""

import random

import numpy as np
import pandas as pd
import pytest

from harness import dpainf, needs, tool

STEPS = {"go": [1, 0, 1], "busy": [0, 1, 1]}
TRACE = "AP: go busy\n+ go&!busy; !go&busy; go&busy; ...\n"


def read(path):
    return dpainf("convert", "--positive", path)


@pytest.mark.parametrize("kind", [int, float, bool, "boolean", "Int64"])
@pytest.mark.parametrize(
    "how",
    [{}, {"index": False}, {"sep": " "}, {"sep": "\t"}, {"sep": ";", "decimal": ","}]
    + [{"index_label": False}, {"float_format": "%e"}, {"quoting": 1}],
)
def test_pandas(tmp_path, kind, how):
    pd.DataFrame(STEPS).astype(kind).to_csv(tmp_path / "run", **how)
    assert read(tmp_path / "run") == TRACE


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2024-01-31", periods=3, name="date"),
        pd.timedelta_range(0, periods=3, freq="500ms", name="time"),
    ],
)
def test_pandas_with_times(tmp_path, index):
    pd.DataFrame(STEPS, index=index).to_csv(tmp_path / "run")
    assert read(tmp_path / "run") == TRACE


@pytest.mark.parametrize("columns", [["go"], ["go", "busy"]])
@pytest.mark.parametrize("index", [False, True])
def test_pandas_with_a_row_of_nan(tmp_path, columns, index):
    table = pd.DataFrame(STEPS, dtype=float)[columns]
    table.loc[1] = np.nan
    table.to_csv(tmp_path / "run.csv", index=index)
    # A row of bare commas is also how a spreadsheet saves an empty row.
    is_step = index or len(columns) == 1
    word = read(tmp_path / "run.csv")
    assert word.count(";") == 2 + is_step and ("; 1; " in word) == is_step


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ", "])
@pytest.mark.parametrize("how", [{}, {"fmt": "%d"}, {"fmt": "%8.2f"}, {"comments": ""}])
def test_numpy(tmp_path, delimiter, how):
    rows = np.array(list(STEPS.values())).T
    np.savetxt(tmp_path / "run", rows, delimiter=delimiter, header=delimiter.join(STEPS), **how)
    assert read(tmp_path / "run") == TRACE


@needs("Rscript")
def test_r(tmp_path):
    calls = ["write.table(d, '%s')", "write.table(d, '%s', sep=',')", "write.csv(d, '%s')"]
    calls += ["write.csv2(d, '%s')", "write.table(d, '%s', quote=FALSE, sep='\\t')"]
    script = ["d <- data.frame(go=c(TRUE, FALSE, TRUE), busy=c(0, 1, 1))"]
    script += [call % number for number, call in enumerate(calls)]
    script += ["write.csv(data.frame(n=c(1e5, 100001, NA)), 'large')"]
    tool("Rscript", "-e", "; ".join(script), folder=tmp_path)
    assert [read(tmp_path / str(number)) for number in range(len(calls))] == [TRACE] * len(calls)
    assert read(tmp_path / "large").startswith('AP: "n = 100000" "n = 100001"\n')


@needs("sigrok-cli")
@pytest.mark.parametrize("channels", ["D0", "D0,D1,D2"])
def test_sigrok(channels):
    def word(options):
        capture = ["sigrok-cli", "-d", "demo", "--samples", "9", "-C", channels]
        return dpainf("convert", "--positive", "-", text=tool(*capture, "-O", f"csv{options}"))

    with_names = word(":label=channel:header=false")
    assert with_names.startswith(f"AP: {channels.replace(',', ' ')}\n")
    assert with_names.count(";") == 9
    for options in ["", ":time=true", ":label=off", ":label=channel:time=true"]:
        assert word(options) == with_names


def handshake(rng, is_faulty):
    """A request is held until it is acknowledged. A faulty run ends by withdrawing one."""
    steps, length = [], rng.randint(2, 12)
    while True:
        is_waiting = bool(steps) and steps[-1] == (1, 0)
        if len(steps) >= length and (is_waiting or not is_faulty):
            return steps + [(0, rng.randint(0, 1))] * is_faulty
        steps.append((1 if is_waiting else rng.randint(0, 1), rng.randint(0, 1)))


@needs("autfilt", "ltl2tgba")
def test_a_protocol_is_learned_from_the_files_of_pandas_and_numpy(tmp_path):
    rng = random.Random(0)
    good = [
        pd.DataFrame(handshake(rng, False), columns=["req", "ack"], dtype=bool).assign(trace=number)
        for number in range(60)
    ]
    pd.concat(good).rename_axis("step").to_csv(tmp_path / "good.csv")
    flags = ["--positive", tmp_path / "good.csv"]
    for number in range(30):
        steps = np.array(handshake(rng, True))
        rows = np.column_stack([0.1 * np.arange(len(steps)), steps])
        np.savetxt(tmp_path / f"bad{number}.txt", rows, header="time req ack")
        flags += ["--negative", tmp_path / f"bad{number}.txt"]
    (tmp_path / "protocol.hoa").write_text(tool("ltl2tgba", "G((req & !ack) -> X req)"))
    learned = dpainf("learn", "--effort", "0.2", *flags)
    tool("autfilt", "--equivalent-to", tmp_path / "protocol.hoa", text=learned)
