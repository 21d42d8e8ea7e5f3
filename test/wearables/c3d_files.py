"""Write a C3D file with one force plate, as any kind of computer would."""

import numpy as np

INTEL, DEC, MIPS = 84, 85, 86
GROUPS = {"POINT": 1, "ANALOG": 2, "FORCE_PLATFORM": 3, "TRIAL": 4}
# 0.6 by 0.4 m about (1, 2, 0), with x along the lab's y, and z down
CORNERS = np.array([[1200, 2300, 0], [1200, 1700, 0], [800, 1700, 0], [800, 2300, 0]], float)
SAMPLES_A_FRAME = 2


def encode(values, processor):
    values = np.atleast_1d(values)
    order = ">" if processor == MIPS else "<"
    if values.dtype.kind == "i":
        return (values % 65536).astype(f"{order}u2").tobytes()
    if processor == DEC:
        return (4 * values).astype("<f4").ravel().view("<u2").reshape(-1, 2)[:, ::-1].tobytes()
    return values.astype(f"{order}f4").tobytes()


def record(name, group, body, processor):
    body += b"\0"  # the length of its description
    link = encode([len(body) + 2], processor)
    return bytes([len(name), group % 256]) + name.encode() + link + body


def parameter(name, value, processor):
    group, name = name.split(":")
    value = np.asarray(value)
    if value.dtype.kind == "U":
        width = max(len(text) for text in value.ravel())
        kind, shape = 255, (width, *value.shape)
        data = "".join(text.ljust(width) for text in value.ravel()).encode()
    else:
        kind, shape = (2 if value.dtype.kind == "i" else 4), value.shape[::-1]
        data = encode(value, processor)
    return record(name, GROUPS[group], bytes([kind, len(shape), *shape]) + data, processor)


def c3d_bytes(analogs, changes=(), *, processor=INTEL, offset=None, last_frame=None):
    """`analogs` are at 200 Hz. With an `offset` they are stored as integers."""
    rows, channels = analogs.shape
    frames = rows // SAMPLES_A_FRAME
    scale = np.maximum(np.nanmax(np.abs(analogs), axis=0), 1) / 30000
    point_scale = -1.0 if offset is None else 1.0
    parameters = {
        "POINT:USED": 1,
        "POINT:FRAMES": frames,
        "POINT:SCALE": point_scale,
        "POINT:RATE": 100.0,
        "POINT:LABELS": ["toe"],
        "POINT:UNITS": "mm",
        "ANALOG:USED": channels,
        "ANALOG:LABELS": [f"c{n}" for n in range(channels)],
        "ANALOG:RATE": 200.0,
        "ANALOG:GEN_SCALE": 0.5,
        "ANALOG:SCALE": 2 * scale,
        "ANALOG:OFFSET": [offset or 0] * channels,
        "FORCE_PLATFORM:USED": 1,
        "FORCE_PLATFORM:TYPE": [2],
        "FORCE_PLATFORM:CORNERS": CORNERS[None],
        "FORCE_PLATFORM:ORIGIN": [[0.0, 0.0, 0.0]],
        "FORCE_PLATFORM:CHANNEL": [np.arange(channels) + 1],
    } | dict(changes)
    section = bytes([1, 80, 4, processor])
    section += b"".join(record(name, -group, b"", processor) for name, group in GROUPS.items())
    for name, value in parameters.items():
        section += b"" if value is None else parameter(name, value, processor)
    counts = [1, channels * SAMPLES_A_FRAME, 1, last_frame or frames, 0]
    header = bytes([2, 80]) + encode(counts, processor) + encode([point_scale], processor)
    header += encode([6, SAMPLES_A_FRAME], processor) + encode([100.0], processor)
    stored = np.hstack([np.ones((frames, 4)), (analogs / scale).reshape(frames, -1)])
    data = encode(stored if offset is None else stored.round().astype(int) + offset, processor)
    return header.ljust(512, b"\0") + section.ljust(2048, b"\0") + data + bytes(-len(data) % 512)
