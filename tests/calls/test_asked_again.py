"""A confirmation that a drop-out has put in doubt stays so until a yes."""

import pytest

from models.calls.doubts import dropped_out_since_confirming, is_asked_again
from models.calls.recording import drop_out, record_calls
from models.calls.replies import read_replies, record_replies
from tests.calls.test_later_word import SATURDAY, staff_saturday
from tests.support.ringing import callee, staff_hume


@pytest.fixture
def ida(desk):
    """She confirmed Friday and Saturday, and has dropped out of Friday."""
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    drop_out(desk, callee(desk, "Ida"))
    return lambda: callee(desk, "Ida", SATURDAY)


@pytest.mark.parametrize("outcome", ["no-answer", "message-left", "asked"])
def test_a_call_with_no_yes_leaves_a_confirmation_in_doubt(desk, ida, outcome):
    record_calls(desk, [ida()], outcome)
    assert dropped_out_since_confirming(desk, ida())


def test_a_pasted_yes_ends_the_doubt_only_once_a_new_message_was_sent(desk, ida):
    assert not is_asked_again(desk, ida())
    record_calls(desk, [ida()], "asked")
    assert is_asked_again(desk, ida())
    record_replies(desk, read_replies("0491 570 001 yes", [ida()], in_doubt={ida().person.id}))
    assert not dropped_out_since_confirming(desk, ida())
