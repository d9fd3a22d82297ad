"""Abaqus's *Include, bytes in comments, and groups that Gmsh has emptied."""
import json

from mesh_files import Gmsh, abaqus, square
from tool import ToolTest, run

LINES = abaqus(square()).decode().splitlines(keepends=True)
ANY_BYTES = bytes(set(range(256)) - {10, 13}) + '\u0085\u2028\u2029\uffff'.encode() + b' x: ['


def model(mesh, body='body'):
    return {'model': {'mesh': mesh, 'plane': 'stress', 'thickness': 1,
                      'materials': {body: {'law': 'elastic', 'young': 1, 'poisson': 0}},
                      'supports': [{'at': {'x': 0}, 'fix': ['x', 'y']}], 'loads': [{'group': 'all', 'force': [1, 0]}]}}


class Includes(ToolTest):
    def setUp(self):
        super().setUp()
        (self.folder / 'sub dir').mkdir()
        self.want = self.mesh(''.join(LINES))

    def mesh(self, content, name='main.inp'):
        return self.result('check', self.write(content, name))['mesh']

    def split(self, lines):
        """Both cuts are in the middle of a block of data."""
        self.write(''.join(lines[5:10]).rstrip().replace('\n', '\r'), 'sub dir/inner.inp')
        self.write((''.join(lines[3:5]) + '*INCL,\n inp=inner.inp').encode('utf-16'), 'sub dir/outer.inp')
        return ''.join([*lines[:3], '*Include, input="sub dir\\outer.inp"\n', *lines[10:]])

    def test_includes_nest_and_may_stand_anywhere(self):
        self.assertEqual(self.mesh(self.split(LINES)), self.want)
        self.write(''.join(LINES[1:8]), 'nodes.inp')
        self.assertEqual(self.mesh('*Node, input=nodes.inp\n' + ''.join(LINES[8:])), self.want)
        self.write('', 'empty.inp')
        self.assertEqual(self.mesh(''.join(line + '*Include, input=empty.inp\n' for line in LINES)), self.want)

    def test_an_error_names_its_own_file_and_line(self):
        for index, line, where in [(1, '50, x\n', 'main.inp:2:'), (4, '12, x\n', 'outer.inp:2:'),
                                   (6, '8, x\n', 'inner.inp:2:'), (9, '3, 7, 31, 77\n', 'inner.inp:5: element 3 names'),
                                   (9, '3, 7, 31, 50\n', 'inner.inp:5: element 3 (3-node'),
                                   (10, '17, x\n', 'main.inp:5:')]:
            main = self.split([*LINES[:index], line, *LINES[index + 1:]])
            self.assert_refused('check', self.write(main, 'main.inp'), where)

    def test_cycles_and_what_is_no_file_are_refused(self):
        self.write('**\n*Include, input=../main.inp\n', 'sub dir/back.inp')
        for name, words in [('main.inp', ['main.inp:1:', 'cycle']), ('sub dir/back.inp', ['back.inp:2:', 'cycle']),
                            ('none.inp', ['main.inp:1:', 'none.inp: cannot be opened']), ('sub dir', ['regular'])]:
            self.assert_refused('check', self.write(f'*Include, input={name}\n', 'main.inp'), *words)
        for level in range(20):
            self.write(f'*Include, input={level + 1}.inp\n' * 2, f'{level}.inp')
        self.write('', '20.inp')
        self.assert_refused('check', self.folder / '0.inp', 'limit of 10000')

    def test_a_run_is_not_resumed_once_an_included_file_has_changed(self):
        self.write(self.split(LINES), 'main.inp')
        case = self.write(model('main.inp') | {'law': {'type': 'mfsl', 'f_inf': 3, 'lch': 2}})
        words = ['predict', case, '-o', self.folder / 'out', '--resume']
        self.assertEqual([run(*words[:-1]).returncode, run(*words).returncode], [0, 0])
        self.split([line.replace('8, 0, 1', '8, 0, 1.1') for line in LINES])
        self.assertEqual(run(*words).returncode, 2)

    def test_any_byte_may_stand_in_a_comment(self):
        self.assertEqual(self.mesh(b'** ' + ANY_BYTES + b'\n' + abaqus(square())), self.want)
        gmsh = Gmsh().version2(square())
        self.assertEqual(self.mesh(gmsh + b'$Comments\n' + ANY_BYTES + b'\n$EndComments\n', 'a.msh'),
                         self.mesh(gmsh, 'a.msh'))
        case = '\ufeffvariables: {σ: {distribution: normal, mean: 3, std: 1}} # '.encode() + ANY_BYTES
        self.assert_near(self.result('form', case + '\nlimit_state: σ − 1\n'.encode())['beta'], 2, 1e-6)

    def test_save_all_is_named_where_it_has_emptied_the_groups(self):
        mesh = square()
        mesh.cells = [(tag, kind, (), nodes) for tag, kind, _, nodes in mesh.cells]
        self.write(Gmsh().version2(mesh), 'a.msh')
        self.assert_refused('check', model('a.msh'), "'body'", 'Mesh.SaveAll')
        self.assertEqual(self.result('check', model('a.msh', 'all'))['equations'], 8)
        self.write(Gmsh().version2(square()), 'a.msh')
        done = run('check', self.write(json.dumps(model('a.msh', 'unused'))))
        self.assertIn('is empty', done.stderr)
        self.assertNotIn('SaveAll', done.stderr)
