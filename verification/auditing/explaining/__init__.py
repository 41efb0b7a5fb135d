"""Why a formula differs, and what else its user should know. Each statement is checked first."""
