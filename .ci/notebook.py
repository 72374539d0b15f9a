"""Runs a notebook's cells in .NET Interactive, and writes what they show as HTML. Usage: notebook.py KERNEL NOTEBOOK PAGE"""
import json
import subprocess
import sys

tool, notebook, page = sys.argv[1:]
with open(notebook, encoding="utf-8") as file:
    cells = ["".join(cell["source"]) for cell in json.load(file)["cells"] if cell["cell_type"] == "code"]

kernel = subprocess.Popen([tool, "stdio"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")


def run(token, code):
    """Yields the HTML of each value that the cell shows."""
    print(json.dumps({"token": token, "commandType": "SubmitCode", "command": {"code": code}}), file=kernel.stdin, flush=True)
    for line in kernel.stdout:
        if not line.startswith("{"):
            continue
        message = json.loads(line)
        kind, event = message.get("eventType"), message.get("event", {})
        if kind == "CommandFailed":
            raise RuntimeError(event["message"])
        if kind == "ReturnValueProduced":
            yield event["formattedValues"][0]["value"]
        if kind == "CommandSucceeded" and message["command"]["token"] == token:
            return
    raise RuntimeError("The kernel has ended.")


try:
    with open(page, "w", encoding="utf-8") as file:
        file.write('<meta charset="utf-8">\n')
        for number, code in enumerate(cells):
            file.writelines(run(f"cell{number}", code))
finally:
    kernel.kill()
