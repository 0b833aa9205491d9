# Run by GDB. Steps from main to finished, and writes the frames and every scalar that it can see at each stop.
import json
import gdb

SCALARS = (gdb.TYPE_CODE_INT, gdb.TYPE_CODE_CHAR, gdb.TYPE_CODE_BOOL, gdb.TYPE_CODE_ENUM, gdb.TYPE_CODE_PTR)
# Between calls and returns the outer frames stay as they are, so they are read only this often.
OUTER_PERIOD = 5
RAM = range(0x20000000, 0x20400000)


def scalars(expression, value, found):
    kind = value.type.strip_typedefs()
    try:
        if kind.code == gdb.TYPE_CODE_REF:
            # Until it is set, it may refer to anything, such as a timer.
            if int(value.referenced_value().address) in RAM:
                scalars(expression, value.referenced_value(), found)
        elif kind.code == gdb.TYPE_CODE_ARRAY:
            for index in range(min(kind.range()[1] + 1, 3)):
                scalars(f'{expression}[{index}]', value[index], found)
        elif kind.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
            for field in kind.fields():
                if hasattr(field, 'bitpos') and not field.is_base_class:
                    scalars(f'{expression}.{field.name}' if field.name else expression, value[field], found)
        elif value.is_optimized_out:
            found[expression] = None
        elif kind.code == gdb.TYPE_CODE_FLT:
            found[expression] = repr(float(value))
        elif kind.code in SCALARS and 'synthetic' not in str(value):
            found[expression] = str(int(value))
    except gdb.error:
        pass


def describe(frame, with_values):
    values, seen = {}, set()
    block = frame.block()
    while with_values:
        for symbol in block:
            if (symbol.is_variable or symbol.is_argument) and symbol.name not in seen:
                seen.add(symbol.name)
                try:
                    scalars(symbol.name, symbol.value(frame), values)
                except gdb.error:
                    pass
        if block.function:
            break
        block = block.superblock
    place = frame.find_sal()
    file = place.symtab.filename if place.symtab else None
    return {'function': frame.name(), 'file': file, 'line': place.line, 'pc': frame.pc(), 'values': values}


def stack(with_outer_values):
    frames, frame = [], gdb.newest_frame()
    try:
        while frame:
            if frame.type() in (gdb.NORMAL_FRAME, gdb.INLINE_FRAME):
                frames.append(describe(frame, with_outer_values or not frames))
            frame = frame.older()
    except (gdb.error, RuntimeError):
        pass
    return frames


def address_of(name):
    return int(gdb.parse_and_eval(f'(unsigned)&{name}')) & ~1


def globals_now():
    found = {}
    for name in ('first', 'last', 'header', 'grid', 'samples', 'greeting', 'huge', 'debt', 'ratio', 'level'):
        scalars(name, gdb.parse_and_eval(name), found)
    return found


end = address_of('finished')
gdb.execute(f'tbreak *{address_of("main")}')
gdb.execute('continue')
gdb.execute(f'break *{end}')
stride = int(gdb.convenience_variable('stride'))
stops = []
while gdb.newest_frame().pc() != end:
    stops.append({'pc': gdb.newest_frame().pc(), 'frames': stack(len(stops) % OUTER_PERIOD == 0)})
    gdb.execute(f'stepi {stride}', to_string=True)
with open('dump.json', 'w') as file:
    json.dump({'stops': stops, 'globals': globals_now()}, file)
