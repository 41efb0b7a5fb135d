"""Is a user's formula right, where does it hold, and what is wrong with it?"""
