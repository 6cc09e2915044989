"""From scalar equations to assignments in the order of evaluation."""
