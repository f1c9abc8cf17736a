"""What a householder would reply about a made-up house."""

from rules.self_check import QUESTIONS, read_replies


def replies_for(**given):
    """A one-storey brick house with nothing wrong, but for what is given."""
    sound = {question.id: question.options[0].code for question in QUESTIONS}
    stones = {"stones": "neat"} if given.get("kind") == "stone" else {}
    return read_replies(sound | {"roof": "truss"} | stones | given)
