# hpf on ROS 2 Jazzy, with RViz. This image has never been built. docs/installing.md shows its use.
FROM osrf/ros:jazzy-desktop

RUN apt-get update \
    && apt-get install -y --no-install-recommends libosmesa6 python3-venv \
    && rm -rf /var/lib/apt/lists/*

# ROS comes from the system, and everything else from PyPI.
RUN python3 -m venv --system-site-packages /opt/venv
ENV PATH=/opt/venv/bin:$PATH NUMBA_CACHE_DIR=/var/cache/hpf

WORKDIR /ws
COPY . src/hpf
RUN pip install --no-cache-dir "./src/hpf[robots,formats]" viser && pip uninstall -y hpf
# Through this Python, so that the nodes run in it too.
RUN . /opt/ros/jazzy/setup.sh && python -m colcon build

ENTRYPOINT ["bash", "-c", "source /ws/install/setup.bash && exec \"$@\"", "--"]
CMD ["ros2", "launch", "hpf", "demo.launch.py"]
