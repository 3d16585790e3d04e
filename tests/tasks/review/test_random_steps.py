"""Random steps of two reviewers, through the tasks, mean what the reference model says."""

import random

import pytest

from alignment.tasks.review import deciding
from alignment.ui.review.entries import entries
from alignment.ui.review.targets import Targets
from tests.reviewer import TERMS, Model, check_counts, check_exports
from tests.ui.driver import ADA
from tests.ui.support import BEN, finds, term


def take(review, person, step):
    if step.does == "undo":
        deciding.undo(review, person)
    elif step.does == "comment":
        deciding.comment(review, step.term, step.text, person)
    elif step.does == "withdraw" and step.pair:
        deciding.withdraw(review, step.term, person, step.pair)
    elif step.does == "withdraw":
        (whole,) = (e for e in review.state(term(step.term)).opinions if e.creator == person and not e.target)
        deciding.withdraw_entry(review, whole.source, whole.id, person)
    else:
        deciding.decide(review, step.term, step.does, step.pair, person, comment=step.text)


def check_history(model, review, person, label):
    """Exactly what stands is not struck out."""
    mind = model.minds[person][label]
    history = entries(Targets(review, person, ()), term(label))["history"]
    standing = [each["verdict"] for each in history if each["mine"] and not each["undone"]]
    expected = [verdict for verdict, _ in mind.says.values()] + ["remark"] * len(mind.remarks)
    assert sorted(each for each in standing if each != "undo") == sorted(expected)


@pytest.mark.parametrize("seed", range(4))
def test_random_steps(workspace, tmp_path, seed):
    review, chance = finds(workspace, TERMS), random.Random(seed)
    people = [ADA, BEN][: 1 + seed % 2]
    model = Model(people)
    for number in range(1, 61):
        person = chance.choice(people)
        step = model.draw(chance, person, number)
        print(person.name, *step)
        take(review, person, step)
        model.take(person, step)
        check_counts(model, review)
        for label in TERMS:
            check_history(model, review, person, label)
        if number % 15 == 0:
            check_exports(model, review, tmp_path)
