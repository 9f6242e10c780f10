"""Reads SBML files, separated by zero bytes, with libSBML. Prints a line for each: its size, then any errors."""
import sys

import libsbml

for text in sys.stdin.buffer.read().decode("utf-8").split("\0"):
    document = libsbml.readSBMLFromString(text)
    # Our models carry no units.
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.checkConsistency()
    findings = [document.getError(i) for i in range(document.getNumErrors())]
    errors = [word for each in findings if each.getSeverity() >= libsbml.LIBSBML_SEV_ERROR for word in each.getMessage().split()]
    model = document.getModel()
    print(f"{model.getNumSpecies()} species, {model.getNumReactions()} reactions:", *errors)
