"""Steps on a heritage survey's screens, for a laptop and a phone alike."""


def start(surveyor):
    link = surveyor.at("a[href$='job=heritage']")
    if not link.is_visible():
        surveyor.tap(surveyor.at("details:has(a[href$='job=heritage']) > summary"))
    surveyor.follow(link)
    surveyor.fill("#village", "虚构寺")
    surveyor.fill("#address", "大殿")
    surveyor.fill("#surveyor", "示例鉴定人")
    surveyor.fill("#training", "示例培训 001")
    surveyor.follow("main button.primary")


def answer(surveyor, **by_name):
    """A number is typed, and anything else is tapped."""
    for name, value in by_name.items():
        (surveyor.choose if isinstance(value, str) else surveyor.enter)(name.replace("__", "."), str(value))


def on_plan(surveyor, kind, id):
    return surveyor.at(f'#plan-{kind} a[href$="@{id}"]')


def open_member(surveyor, kind, id, *signs):
    surveyor.follow(on_plan(surveyor, kind, id))
    for sign in signs:
        surveyor.tap(f'[name="sign.{sign}"]')
    surveyor.settle()
