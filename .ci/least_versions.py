"""Prints the least version of each dependency that setup.cfg allows, as constraints for pip."""

from configparser import ConfigParser
from pathlib import Path

settings = ConfigParser()
settings.read(Path(__file__).parent.parent / "setup.cfg", encoding="utf-8")
for requirement in settings["options"]["install_requires"].split():
    print(requirement.partition(",")[0].replace(">=", "=="))
print("ipython<9")  # matplotlib 3.8 shows no figure in a later one
