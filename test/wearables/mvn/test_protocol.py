"""MVN's bytes over TCP."""

from hypothesis import given
from hypothesis import strategies as st
from wearables.datagrams import packed, poses

from hpf_wearables.mvn.protocol import cut_datagrams


@given(st.integers(1, 900), st.booleans())
def test_tcp_is_cut_into_datagrams_wherever_it_breaks(size, old):
    sent = [
        packed(kind, 1, part, old=old) for kind, part in ((12, [b"name:A\n"]), (2, poses()))
    ] * 2
    data, stream, found = b"junk" + b"".join(sent), bytearray(), []
    for start in range(0, len(data), size):
        stream += data[start : start + size]
        found += cut_datagrams(stream)
    assert found == sent
