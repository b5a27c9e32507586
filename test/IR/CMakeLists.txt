symflat_add_gtest(IRTests SOURCES ExprTest.cpp InspectTest.cpp ZeroSignTest.cpp DEPENDS symflatIR)
