#include "compiler/semantics/names.h"

#include <gmock/gmock.h>

#include "tests/semantics/checked.h"

namespace gcs {
namespace {

using semantics::SymbolId;
using testing::ElementsAre;

TEST(Names, AreResolvedStepByStepAtAnyDepth) {
  semantics::Names names;
  const SymbolId car = names.declare({.name = "car"}).first->id;
  const SymbolId wheel = names.declare({.name = "wheel", .owner = car}).first->id;
  const SymbolId hub = names.declare({.name = "hub", .owner = wheel}).first->id;
  EXPECT_EQ(names[hub].name, "car.wheel.hub");
  EXPECT_EQ(names.resolve(Path("car.wheel.hub")), hub);
  EXPECT_EQ(names.resolve(Path("wheel.hub"), car), hub);
  EXPECT_FALSE(names.resolve(Path("wheel.hub")));
  EXPECT_THAT(names.follow(Path("car.wheel.rim")), ElementsAre(car, wheel));
  EXPECT_FALSE(names.declare({.name = "hub", .owner = wheel}).second);
  EXPECT_TRUE(names.declare({.name = "hub", .owner = car}).second);
}

TEST(Origins, OfMembersAndTheirMistakesHaveTheirBodysInstance) {
  const Checked checked("point A, B\nbody arm {\n  point P = (0, 0)\n  point Q = (0, nothing)\n}\n");
  const Model& model = checked.model;
  EXPECT_EQ(checked.entity("A").statement, checked.entity("B").statement);
  EXPECT_EQ(model.text(checked.entity("B").origin), "B");
  EXPECT_FALSE(checked.entity("arm").origin.instance);

  const InstanceId instance = checked.entity("arm.P").origin.instance;
  ASSERT_TRUE(instance);
  EXPECT_EQ(model.instances[instance].name, "arm");
  EXPECT_EQ(model.instances[instance].origin, checked.entity("arm").origin);
  ASSERT_EQ(checked.diagnostics.size(), 1U);
  EXPECT_EQ(model.text(checked.diagnostics[0].origin), "nothing");
  EXPECT_EQ(checked.diagnostics[0].origin.instance, instance);
}

}  // namespace
}  // namespace gcs
