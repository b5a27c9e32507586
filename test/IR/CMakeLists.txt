symflat_add_gtest(IRTests SOURCES ExprTest.cpp DEPENDS symflatIR)
