"""What a user can do, each written once. A face gathers input, calls one task and shows its result.

A task takes the open workspace, or a review from it. It prints nothing: it returns values, with `notices` for what the
user should know, and raises `AlignmentError` for what it cannot do.
"""
