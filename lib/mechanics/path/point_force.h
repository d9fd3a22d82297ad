/* Under a force on a single node the stress grows without bound as the elements shrink. Damage
 * there belongs to the idealisation and not to the structure. */
#ifndef BSC_MECHANICS_PATH_POINT_FORCE_H
#define BSC_MECHANICS_PATH_POINT_FORCE_H

#include "mechanics/path/path.h"

/* Finds the node with a point load or a point reaction beside which the damage grows fastest at the
 * path's peak. NULL if there is none. */
const Vector3 *bsc_crushed_point(NonlinearSystem *system, const Path *path);

#endif
