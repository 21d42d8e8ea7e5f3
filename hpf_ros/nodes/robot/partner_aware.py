"""A controller that keeps the part of a partner's effort that helps (thesis ch. 8)."""

from hpf_ros.nodes.robot.task_node import TaskNode


class PartnerAwareNode(TaskNode):
    NAME = "partner_aware"
    LAW = "partner-aware"


NODE = PartnerAwareNode
main = PartnerAwareNode.main
