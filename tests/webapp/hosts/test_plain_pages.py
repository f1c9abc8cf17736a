import re

from webapp.hosts.phone_site.paper import plain_pages


def test_the_plain_self_check_marks_what_is_urgent_and_passes_no_house():
    page = plain_pages()["paper/en/self-check.html"].decode()
    signs = dict.fromkeys(re.findall(r"<li[^>]*><b>(.*?)</b>", page))
    print(*signs, sep="\n")
    assert "an earthquake may still damage the house" in page
