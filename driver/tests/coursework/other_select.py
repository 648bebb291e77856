"""A correct pass 6 that shares neither its code templates nor its module with the model answer.

Every place is an address on the stack, static links are followed by hand, a loop has its test at the
top, an `if` jumps on true, and the routines come after `halt`. It writes no span and no table.
"""

import itertools
import re
import sys

NUMBERS = {"id": 1, "eol": 19, "eof": 20, "get": 21, "put": 22, "geteol": 23, "puteol": 24}
NUMBERS |= {"getint": 25, "putint": 26, "chr": 29}
PROCEDURES = ["get", "put", "geteol", "puteol", "getint", "putint"]

sizes, shapes, homes, entries = {1: 1, 2: 1, 3: 1, 5: 0}, {}, {}, {}
bodies, frames, finished, opened = [[]], [[]], [], []
labels = itertools.count(100, 7)


def code(*lines, takes=0, gives=0):
    bodies[-1] += lines
    words = sum(frames[-1].pop() for _ in range(takes))
    frames[-1] += [gives] if gives else []
    return words


def frame_of(name):
    links = len(frames) - 1 - homes[name][0]
    code("loada 0 SB" if homes[name][0] == 0 else "loada 0 LB", gives=1)
    code(*["loadi 1"] * links * (homes[name][0] > 0))


def place(name):
    frame_of(name)
    code(f"loadl {homes[name][1]}", "primitive add", *["loadi 1"] * homes[name][2])


def closure(name):
    if name in entries:
        frame_of(name)
        code(f"load-label {entries[name]}", takes=1, gives=2)
    else:
        place(name)
        code("loadi 2", takes=1, gives=2)


for line in sys.stdin:
    words = re.sub(r"[@#].*|:\S+", "", line).split() or [""]
    op, *args = [int(word) if re.fullmatch(r"-?\d+", word) else word for word in words]
    level = len(frames) - 1
    if op == "type":
        sizes[args[0]], shapes[args[0]] = args[1], args[3:]
    elif op == "literal":
        code("push 1", f"loadl {args[0]}", "primitive add", gives=1)
    elif op == "apply":
        size = [f"loadl {frames[-1][-1]}"] if args[0] in ("eq", "ne") else []
        code(*size, f"primitive {args[0]}", takes=args[1], gives=int(args[0] not in PROCEDURES))
    elif op == "aggregate":
        code(gives=code(takes=args[0]))
    elif op == "block":
        opened.append(len(frames[-1]))
    elif op in ("end-block", "end-value-block"):
        result = code(takes=int(op == "end-value-block"))
        code(f"pop {result} {code(takes=len(frames[-1]) - opened.pop())}", gives=result)
    elif op in ("constant", "variable"):
        if op == "variable":
            code(*["loadl 0"] * sizes[args[1]], gives=sizes[args[1]])
        homes[args[0]] = (level, sum(frames[-1][:-1]), False)
    elif op == "place":
        place(args[0])
    elif op == "offset":
        code(f"loadl {-args[0]}", "primitive sub")
    elif op == "index":
        length, element = shapes[args[0]][:2]
        code(f"loadl {length}", "primitive check-index", f"loadl {sizes[element]}")
        code("primitive mult", "primitive add", takes=1)
    elif op == "fetch":
        code(f"loadi {sizes[args[0]]}", takes=1, gives=sizes[args[0]])
    elif op == "store":
        code(f"storei {frames[-1][-2]}", takes=2)
    elif op == "loop":
        opened.append(next(labels))
        code(f"label {opened[-1]}")
    elif op in ("if", "choose", "while"):
        yes = next(labels)
        opened.append(next(labels))
        code(f"jumpif 1 {yes}", f"jump {opened[-1]}", f"label {yes}", takes=1)
    elif op in ("else", "otherwise"):
        end = next(labels)
        code(f"jump {end}", f"label {opened.pop()}", takes=int(op == "otherwise"))
        opened.append(end)
    elif op in ("end-if", "end-choose"):
        code(f"label {opened.pop()}")
    elif op == "end-loop":
        end = opened.pop()
        code(f"jump {opened.pop()}", f"label {end}")
    elif op == "routine":
        entries[args[0]], homes[args[0]] = next(labels), (level, 0, False)
    elif op == "body":
        bodies.append([f"label {entries[args[0]]}"])
        frames.append([3])
        opened.append(0)
    elif op == "parameter":
        homes[args[0]] = (level, args[2], args[3] == "true")
        opened[-1] = max(opened[-1], -args[2])
    elif op == "end-body":
        code(f"return {sum(frames.pop()) - 3} {opened.pop()}")
        finished += bodies.pop()
    elif op == "call":
        shape = shapes[args[1]]
        takes = code(takes=sum(shape.count(mode) for mode in ("value", "var", "routine")))
        closure(args[0])
        code(f"calli {takes} {sizes[shape[-1]]}", takes=1, gives=sizes[shape[-1]])
    elif op == "closure":
        closure(args[0])
    elif op == "primitive-closure":
        code("loada 0 SB", f"loada {NUMBERS[args[0]]} PB", gives=2)

print("septet ir6 1", "language triangle", *bodies[0], "halt", *finished, "end", sep="\n")
