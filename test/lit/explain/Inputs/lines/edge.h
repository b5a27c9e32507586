inline void cut(double edge, double &along, double &across, double a_long_name_for_the_slope) {
  if (along < edge) {
    across = across + (edge - along) * a_long_name_for_the_slope * a_long_name_for_the_slope * 3;
    along = edge;
  }
  hook(__LINE__);
}
