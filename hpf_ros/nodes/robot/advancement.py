"""A controller whose reference runs ahead when it is pushed along its path (thesis ch. 9)."""

from hpf_ros.nodes.robot.task_node import TaskNode


class AdvancementNode(TaskNode):
    NAME = "advancement"
    LAW = "advancement"


NODE = AdvancementNode
main = AdvancementNode.main
