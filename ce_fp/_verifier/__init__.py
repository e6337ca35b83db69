"""The standalone verifier of ce-fp certificates. It imports the standard library alone.

A reading order for an audit:

- What is checked: `check`, then `answer`, `trace`, `same_game` and `optimality`.
- What the games pay: `game`, then `tables`, `counting` and `action_graph`.
- How files become values: `document` and the modules named `read_*`. They judge no claim.
"""
