"""MVN's datagrams, packed by hand from the specification."""

import contextlib
import struct

from motions import swaying

from hpf_model import InputError
from hpf_wearables.mvn.decoder import MvnDecoder

SAMPLES = list(swaying(60))


def packed(kind, counter, records, *, fragment=0x80, character=0, old=False):
    payload = b"".join(records)
    tail = bytes(7) if old else struct.pack(">3B2xH", 23, 0, 0, len(payload))
    fields = counter, fragment, len(records), counter * 10 % 2**31, character
    return b"MXTP%02d" % kind + struct.pack(">IBBIB", *fields) + tail + payload


def poses(count=23):
    return [struct.pack(">i7f", row + 1, row, 0, 1, 0.6, 0, 0, 0.8) for row in range(count)]


def decode(datagrams, period=1 / 180, decoder=None):
    decoder, samples = decoder or MvnDecoder(), []
    for number, datagram in enumerate(datagrams):
        with contextlib.suppress(InputError):
            samples += decoder.step(datagram, number * period)
    return samples
