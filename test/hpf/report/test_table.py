"""Tables, as the page is given them."""

from hpf.report.table import NO_VALUE, parameters_table, records_table


def test_columns_are_picked_by_key_and_numbers_stand_apart_from_text():
    records = [{"mass": 1234.5, "extra": 0, "name": "a"}, {"mass": float("nan"), "name": "b"}]
    table = records_table("Loads", {"name": "Name", "mass": "Mass"}, records).encode()
    assert table["header"] == ["Name", "Mass"]
    assert table["rows"] == [["a", "1,234.50"], ["b", NO_VALUE]]
    assert table["numeric"] == [False, True]


def test_nested_parameters_get_dotted_names():
    table = parameters_table({"filter": {"order": 2, "gains": {}}})
    assert table.rows == [("filter.order", "2"), ("filter.gains", "{}")]
