from webapp.hosts.phone_site.paper import plain_pages


def test_the_plain_self_check_marks_what_is_urgent_and_passes_no_house():
    page = plain_pages()["paper/en/self-check.html"].decode()
    assert "<b>⚠ Yes, I can see it lean or bulge</b>" in page
    assert "<b>It sags, but has not cracked</b>" in page
    assert "an earthquake may still damage the house" in page
