"""The tree keeps the order of doc/architecture.md."""
import re
import unittest
from collections import defaultdict

from tool import SOURCE

LIB = SOURCE / 'lib'

# A folder includes only itself and those before it.
ORDER = """core linalg probability
    reliability reliability/search reliability/indices reliability/system reliability/sampling
    mechanics/mesh mechanics/material mechanics/fem mechanics/specimens mechanics/solve mechanics/path mechanics/adapt
    petsc scaling
    study/case study/model study/run study/adapt study/laws study/form study/sample study/verbs
    io/text io/mesh io/case io/table io/figure io/write api""".split()


def sources(pattern='*.[ch]'):
    return sorted(path for path in LIB.rglob(pattern) if path.parent != LIB)


def includes():
    for path in sources():
        for header in re.findall(r'^#include "(.+/.+)"', path.read_text(), re.M):
            yield str(path.relative_to(LIB)), header


def folder(name):
    return name.rpartition('/')[0]


class Layout(unittest.TestCase):
    def test_includes_run_one_way(self):
        self.assertEqual({folder(str(path.relative_to(LIB))) for path in sources()}, set(ORDER))
        self.assertEqual([(file, header) for file, header in includes()
                          if ORDER.index(folder(header)) > ORDER.index(folder(file))], [])

    def test_mechanics_and_probability_meet_only_in_study(self):
        self.assertEqual([(file, header) for file, header in includes()
                          if file.startswith('mechanics/') and header.startswith(('probability/', 'reliability/'))], [])

    def test_study_sees_a_model_only_through_its_interface(self):
        # The choice of a solver, and plain algebra on the meshes and tensors that the interface hands out.
        allowed = 'mechanics/solve/linear_solver.h', 'mechanics/mesh/sides.h', 'mechanics/material/principal.h'

        def is_behind_interface(header):
            return header == 'study/model/continuum.h' or (header.startswith('mechanics/') and header not in allowed)

        self.assertEqual([(file, header) for file, header in includes()
                          if file.startswith('study/') and is_behind_interface(header)
                          and not file.startswith(('study/case/', 'study/model/continuum'))], [])

    def test_each_type_name_has_one_meaning(self):
        places = defaultdict(list)
        for path in sources():
            for name in re.findall(r'^(?:\}|typedef (?:enum|struct) \{.*\}) ([A-Z]\w+);', path.read_text(), re.M):
                places[name].append(path.name)
        self.assertGreater(len(places), 100)
        self.assertEqual({name: files for name, files in places.items() if len(files) > 1}, {})

    def test_every_source_is_listed_for_the_build(self):
        listed = {word for path in LIB.rglob('sources.inc') for word in path.read_text().split()}
        self.assertEqual({str(path.relative_to(SOURCE)) for path in sources()} - listed, set())

    def test_the_page_names_files_that_exist_and_quotes_them(self):
        page = (SOURCE / 'doc/architecture.md').read_text()
        names = re.findall(r'`((?:lib|bin|tests)/[\w/.]+)`', page)
        self.assertEqual([name for name in names if not (SOURCE / name).exists()], [])
        code = ''.join(''.join((SOURCE / name).read_text().split()) for name in
                       ('tests/extend/wide_gradient_damage.c', 'lib/study/run/form_options.c'))
        quotes = re.findall(r'```c\n(.*?)```', page, re.S)
        self.assertEqual([''.join(quote.split()) in code for quote in quotes], [True, True])
