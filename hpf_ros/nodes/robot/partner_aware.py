"""A controller that keeps the part of a partner's effort that helps (thesis ch. 8)."""

from hpf_ros.nodes.robot.task_node import TaskNode


class PartnerAwareNode(TaskNode):
    NAME, LAW = "partner_aware", "partner-aware"


NODE, main = PartnerAwareNode, PartnerAwareNode.main
