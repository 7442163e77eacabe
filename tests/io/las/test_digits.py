"""Numbers from text and to text, against Python's own `float` and `format`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import welly_petro as wp
from tests.made_up import make_well
from welly_petro.io.las.digits import data_lines, parse_rows

PLAIN = st.from_regex(r"-?([0-9]{1,7}(\.[0-9]{0,6})?|\.[0-9]{1,13})", fullmatch=True)


@given(st.lists(st.tuples(PLAIN, PLAIN), min_size=1), st.sampled_from([" ", "\t", "  \t "]))
def test_plain_numbers_are_read_to_the_last_bit(rows, gap):
    text = "\n\n".join(gap.join(row) for row in rows)
    expected = np.array([[float(word) for word in row] for row in rows])
    assert parse_rows(text.encode(), 2).tobytes() == expected.tobytes()


@given(st.text("019.-+e,/:", min_size=1, max_size=18))
def test_a_word_is_read_as_float_would_or_not_at_all(word):
    found = parse_rows(f"1 {word}\n2 3".encode(), 2)
    assert found is None or found.tolist() == [[1, float(word)], [2, 3]]


@pytest.mark.parametrize(
    "text",
    [
        *("1 -", "1 .", "1 -.", "1 2-3", "1 2.3.4", "1 --2", "1 2e3", "1 2\x00", "1\x1a2", "1 ２"),
        *("1 2 3\n4", "1\n2", "1 2 3 4", "1 9007199254740993"),
    ],
)
def test_other_lines_are_left_to_the_careful_reader(text):
    assert parse_rows(text.encode(), 2) is None


@given(st.lists(st.integers(-(10**14), 10**14), min_size=1), st.integers(0, 12))
def test_numbers_are_written_as_format_would(wholes, decimals):
    # The last value needs all the decimals.
    values = np.array([*wholes, 1]) / 10**decimals
    lines = b"".join(data_lines([np.append(values, np.nan)], "-999.25")).decode().splitlines()
    assert [line.lstrip() for line in lines] == [*(f"{v:.{decimals}f}" for v in values), "-999.25"]
    assert len({len(line) for line in lines}) == 1 and all(line[0] == " " for line in lines)


def test_a_long_file_keeps_its_order_and_reports_a_late_fault(tmp_path):
    depth = np.arange(150_000) / 100
    path = tmp_path / "long.las"
    wp.write_las(make_well(depth, X=(depth[::-1], "")), path)
    lines = path.read_bytes().split(b"\r\n")
    lines[-3] += b" 7"
    path.write_bytes(b"\r\n".join(lines))
    with pytest.warns(wp.PetroWarning, match=f"left out: {len(lines) - 2}"):
        log = wp.read_las(path).data["X"].df["X"]
    assert np.array_equal(log.index, np.delete(depth, -2))
    assert np.array_equal(log, np.delete(depth[::-1], -2))
