"""Configures the command-line tests. CTest passes the two parameters."""

import os
import shutil

import lit.formats

config, lit_config = globals()["config"], globals()["lit_config"]
build = os.path.abspath(lit_config.params["build"])
llvm = lit_config.params["llvm"]
here = os.path.dirname(os.path.abspath(__file__))
root = os.path.dirname(os.path.dirname(here))

config.name = "symflat"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".c", ".cpp", ".test"]
config.excludes = ["Inputs"]
config.test_source_root = here
config.test_exec_root = os.path.join(build, "test", "lit")
# An empty compile database keeps symflat from finding the build's own.
os.makedirs(config.test_exec_root, exist_ok=True)
with open(os.path.join(config.test_exec_root, "compile_commands.json"), "w") as database:
    database.write("[]")
config.environment["PATH"] = os.pathsep.join(
    [os.path.join(build, "bin"), llvm, os.environ["PATH"]]
)
config.substitutions += [
    ("%examples", os.path.join(root, "examples")),
    ("%inputs", os.path.join(here, "Inputs")),
    ("%root", root),
    ("%build", build),
    # "%flatten FILE STEM FLAGS..." flattens, compiles, runs and prints.
    ("%flatten", "bash " + os.path.join(here, "Inputs", "flatten.sh")),
    # "%changes FILE STEM FLAGS..." flattens, runs in several builds, and prints the diff.
    ("%changes", "bash " + os.path.join(here, "text", "Inputs", "changes.sh")),
    # "%pass FILE STEM PASSES" runs only those passes, and prints the IR.
    ("%pass", "bash " + os.path.join(here, "passes", "Inputs", "pass.sh")),
    # "%status 2 COMMAND..." passes only if the command exits with exactly 2.
    ("%status", "bash " + os.path.join(here, "Inputs", "status.sh")),
]
if os.environ.get("SYMFLAT_SLOW_TESTS"):
    config.available_features.add("slow")
if shutil.which("qemu-aarch64") and shutil.which("aarch64-linux-gnu-g++"):
    config.available_features.add("aarch64")
if shutil.which("dpkg-shlibdeps"):
    config.available_features.add("dpkg")
if shutil.which("chromium"):
    config.available_features.add("chromium")
