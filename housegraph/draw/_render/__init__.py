"""How any picture is placed and rendered."""
