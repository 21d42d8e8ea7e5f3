"""Install the files that ROS 2 looks for under share/. The rest is in setup.cfg."""

from pathlib import Path

from setuptools import setup

SHARED_FOLDERS = ("config", "launch", "rviz", "urdf")

setup(
    python_requires=">=3.10",  # colcon cannot read this one from setup.cfg
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/hpf"]),
        ("share/hpf", ["package.xml"]),
        ("share/hpf/hook", ["resource/path.dsv"]),
        *[
            (f"share/hpf/{folder}", sorted(map(str, Path(folder).glob("*.*"))))
            for folder in SHARED_FOLDERS
        ],
    ],
)
