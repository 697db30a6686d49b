"""Do slow work in other processes, with its state on disk so that any page can find it again."""
