"""A URDF's text as XML: the slips that ROS overlooks are mended, and a xacro is told apart."""

import re

from lxml import etree

from hpf_core import safe_xml
from hpf_core.errors import InputError
from hpf_core.safe_xml import Element

_COMMENT_OR_DECLARATION = re.compile(r"<!--.*?(?:-->|\Z)|<\?xml\s[^<>]*>", re.DOTALL)
_PREFIX_IN_USE = re.compile(r"<([A-Za-z]\w*):")
_ROBOT_START = re.compile(r"<robot\b[^<>]*")

_XACRO = "contains(namespace-uri(), 'xacro')"
# A definition adds nothing until it is used, and hpf does not read <gazebo>.
_DEFINITION = "local-name() = 'macro' or local-name() = 'property' or local-name() = 'arg'"
_XACRO_IN_USE = (
    f"(* | link//* | joint//*)[{_XACRO}][not({_DEFINITION})]"
    " | (link | joint)/descendant-or-self::*"
    "[@*[name() != 'filename'][contains(., '${') or contains(., '$(')]]"
)


def robot_element(text: str) -> tuple[Element, bool]:
    """The <robot> of a URDF, and whether its text had to be mended."""
    try:
        robot = safe_xml.parse(text, "URDF")
        is_mended = False
    except InputError:
        robot = safe_xml.parse(_well_formed(text), "URDF")
        is_mended = True
    name = etree.QName(robot)
    if name.localname != "robot":
        raise InputError(f"not a URDF: the root element is <{name.localname}>, not <robot>")
    if name.namespace:
        _leave_namespace(robot, name.namespace)
        is_mended = True
    _refuse_xacro(robot)
    return robot, is_mended


def _well_formed(text: str) -> str:
    """Without a late declaration or `--` in comments, and with every prefix declared.

    ROS' parser minds none of these, so published robots have them. Lines keep their numbers.
    """
    text = _COMMENT_OR_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    start = _ROBOT_START.search(text)
    if start is None:
        return text
    declared = set(re.findall(r"xmlns:(\w+)", start[0]))
    undeclared = sorted(set(_PREFIX_IN_USE.findall(text)) - declared)
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in undeclared)
    return text.replace("<robot", "<robot" + declarations, 1)


def _leave_namespace(robot: Element, namespace: str) -> None:
    for element in robot.iter("{" + namespace + "}*"):
        element.tag = etree.QName(element).localname
    etree.cleanup_namespaces(robot)


def _refuse_xacro(robot: Element) -> None:
    has_links = robot.find("link") is not None
    found = robot.xpath(_XACRO_IN_USE if has_links else f"*[{_XACRO}]")
    if found:
        raise InputError(
            "this is a xacro, which hpf does not expand",
            place=f"line {found[0].sourceline}",
            remedy="Expand it first: xacro robot.xacro > robot.urdf",
        )
