// The choice of sources, targets and survivors, made once for all colourings.
#pragma once

#include "scan/product.hpp"

namespace khinv {

void choose_pivots(Product& product, Resources& resources);

}  // namespace khinv
