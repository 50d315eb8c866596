"""Running a job unattended: its lock, commands and schedule, and its dry run."""
