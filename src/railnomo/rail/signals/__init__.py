"""Where more signals would shorten a headway. A new signal changes no train's run."""
