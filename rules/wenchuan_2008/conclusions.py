"""The conclusions that the guideline's purposes share."""

from rules.engine import Conclusion, Severity, Text

OUT_OF_SCOPE = Conclusion(
    "out_of_scope",
    Text("不在本导则适用范围", "Outside the guideline"),
    Text(
        "本导则不适用于这栋房屋，不能据此认为它安全，请另请专业人员设计或鉴定。",
        "The guideline does not cover this house, so nothing here shows it to be safe. Ask a qualified engineer.",
    ),
    stands=True,
    final=True,
    silent=True,
)
REVISE = Conclusion(
    "revise",
    Text("不符合，需修改", "Does not comply: revise"),
    Text(
        "所列各项不符合导则要求，须修改后重新核对。",
        "The items listed do not comply with the guideline. Change them and check again.",
    ),
    stands=True,
    severity=Severity.REPAIR,
    tone="bad",
)
INCOMPLETE = Conclusion(
    "incomplete",
    Text("尚无结论", "No conclusion yet"),
    Text(
        "资料不全，还不能下结论；这不表示符合要求。",
        "Too little is known for a conclusion. This does not mean that the guideline is met.",
    ),
)
MEETS = Conclusion(
    "meets",
    Text("符合导则要求", "Complies with the guideline"),
    Text(
        "本次核对的内容符合导则要求；这不表示地震时不会损坏。",
        "What was checked here complies with the guideline. An earthquake may still do damage.",
    ),
    severity=Severity.SOUND,
    tone="good",
)
