"""A sample stays whole when it is pickled or added to another."""

import pickle

import pytest

import dpainf
from dpainf import Rules, Sample

COUNTER = "n,mode,up\n1,idle,1\n2,busy,0\n3,busy,1\n5,idle,1\n"
RULES = Rules(['X G "n = prev(n) + 1"', 'G("mode = idle" -> up)', 'G "n < 3"'])


def copy_of(value):
    return pickle.loads(pickle.dumps(value))


def verdicts(sample):
    return [str(violation) for violation in RULES.check(sample).violations]


def test_a_pickled_table_keeps_its_variables_and_lines(tmp_path):
    (tmp_path / "counter.csv").write_text(COUNTER)
    table = Sample.read(positive=tmp_path / "counter.csv")
    assert len(verdicts(table)) == 2 and "counter.csv:5: step 3" in verdicts(table)[1]
    assert verdicts(copy_of(table)) == verdicts(table)
    assert copy_of(table) == table and copy_of(table).origins == table.origins


def test_a_sum_of_tables_keeps_their_variables():
    first, second = (Sample.parse(positive=t) for t in (COUNTER, "up,n,mode\n0,7,idle\n1,8,off\n"))
    assert verdicts(copy_of(first + second)) == verdicts(first) + verdicts(second)


def test_a_table_with_too_many_values_for_words_is_pickled_too():
    rows = "".join(f"{number * 1.5},idle,1\n" for number in range(3000))
    table = Sample.parse(positive="n,mode,up\n" + rows)
    assert copy_of(table) == table and verdicts(copy_of(table)) == verdicts(table)


@pytest.mark.parametrize("header", ["", "AP: a\n"])
def test_a_copy_knows_whether_other_names_are_open(header):
    sample = copy_of(Sample.parse(header + "+ cycle{a}", absent="b"))
    assert len(Rules("G!b").check(sample).violations) == (0 if header else 1)


def test_a_damaged_pickle_is_an_error():
    whole = pickle.dumps(Sample.parse(positive=COUNTER))
    with pytest.raises(dpainf.Error, match="later version"):
        pickle.loads(whole.replace(b'"version":2', b'"version":9'))
