from scripts.write_scenario_doc import PATH, text


def test_the_page_of_keys_is_current():
    assert PATH.read_text(encoding="utf-8") == text(), "Run: python scripts/write_scenario_doc.py"


def test_the_page_lists_the_words_that_a_share_takes():
    assert "a fraction from 0 to 1 or 'country'" in text()
