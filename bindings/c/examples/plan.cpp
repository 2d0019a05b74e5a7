// Plans an order on three sizes of sheet.
//
//     c++ -std=c++17 plan.cpp $(pkg-config --cflags --libs twocut) -o plan
#include <twocut.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T *)>;

static void require(twocut_status status) {
    if (status != TWOCUT_OK) throw std::runtime_error(twocut_last_error());
}

int main() {
    const std::vector<twocut_sheet> sheets = {
        {2440, 1220, 40, TWOCUT_UNLIMITED}, {3050, 1220, 55, 2}, {1500, 1130, 0, 1}};
    const std::vector<twocut_item> items = {
        {2800, 1200, 1, TWOCUT_AREA, 0}, {720, 560, 4, TWOCUT_AREA, 0}};

    twocut_instance *new_instance;
    require(twocut_instance_new(sheets.data(), sheets.size(), items.data(), items.size(),
                                &new_instance));
    const Owned<twocut_instance> instance(new_instance, twocut_instance_free);

    twocut_plan *new_plan;
    require(twocut_plan_order(instance.get(), nullptr, false, &new_plan));
    const Owned<twocut_plan> plan(new_plan, twocut_plan_free);

    twocut_plan_summary summary;
    require(twocut_plan_summarize(plan.get(), &summary));
    std::cout << summary.sheets << " sheets, cost " << summary.cost << '\n';
    for (size_t number = 0; number < summary.batches; number++) {
        twocut_batch batch;
        require(twocut_plan_batch(plan.get(), number, &batch));
        std::vector<twocut_placement> pieces(batch.pieces);
        require(twocut_plan_placements(plan.get(), number, pieces.data(), pieces.size()));
        std::cout << batch.sheets << " of size " << batch.sheet << ":\n";
        for (const auto &piece : pieces) {
            std::cout << "  item " << piece.item << " at " << piece.x << ", " << piece.y << '\n';
        }
    }
}
