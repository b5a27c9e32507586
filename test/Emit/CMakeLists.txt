symflat_add_gtest(EmitTests SOURCES TextTest.cpp DEPENDS symflatEmit)
