// The Nicholl-Lee-Nicholl line clipper (SIGGRAPH 1987) in its symmetric form.
//
// Each procedure handles one position of the segment P1 P2. The other positions
// are rotated or reflected onto it, and back again. Names are the paper's.

static void rotate90c(double &x, double &y) {
  double t = x;
  x = y;
  y = -t;
}

static void rotate180c(double &x, double &y) {
  x = -x;
  y = -y;
}

static void rotate270c(double &x, double &y) {
  double t = x;
  x = -y;
  y = t;
}

static void reflectxminusy(double &x, double &y) {
  double t = x;
  x = -y;
  y = -t;
}

static void reflectxaxis(double & /*x*/, double &y) { y = -y; }

// P1 is in the top left corner, and the line passes below the window's top left
// vertex: it can only enter by the left edge.
static void leftbottomregion(double xleft, double /*ytop*/, double xright,
                             double ybottom, double &x1, double &y1, double &x2,
                             double &y2, bool &display, double relx2,
                             double rely2, double leftproduct) {
  if (y2 >= ybottom) {
    if (x2 > xright) {
      y2 = y1 + (xright - x1) * rely2 / relx2;
      x2 = xright;
    }
    y1 = y1 + leftproduct / relx2;
    x1 = xleft;
    display = true;
  } else {
    double bottomproduct = (ybottom - y1) * relx2;
    if (bottomproduct > leftproduct) {
      display = false; // The line misses the window.
    } else {
      if (x2 > xright) {
        double rightproduct = (xright - x1) * rely2;
        if (bottomproduct > rightproduct) {
          x2 = x1 + bottomproduct / rely2;
          y2 = ybottom;
        } else {
          y2 = y1 + rightproduct / relx2;
          x2 = xright;
        }
      } else {
        x2 = x1 + bottomproduct / rely2;
        y2 = ybottom;
      }
      y1 = y1 + leftproduct / relx2;
      x1 = xleft;
      display = true;
    }
  }
}

// P1 is in the top left corner; P2 is not left of the window.
static void topleftcorner(double xleft, double ytop, double xright,
                          double ybottom, double &x1, double &y1, double &x2,
                          double &y2, bool &display) {
  if (y2 > ytop) {
    display = false;
  } else {
    double relx2 = x2 - x1;
    double rely2 = y2 - y1;
    double topproduct = (ytop - y1) * relx2;
    double leftproduct = (xleft - x1) * rely2;
    if (topproduct > leftproduct) {
      leftbottomregion(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display,
                       relx2, rely2, leftproduct);
    } else {
      reflectxminusy(x1, y1);
      reflectxminusy(x2, y2);
      leftbottomregion(-ytop, -xleft, -ybottom, -xright, x1, y1, x2, y2,
                       display, -rely2, -relx2, topproduct);
      reflectxminusy(x1, y1);
      reflectxminusy(x2, y2);
    }
  }
}

// P1 is beside the left edge; P2 is below the window and not left of it.
static void p2bottom(double xleft, double /*ytop*/, double xright,
                     double ybottom, double &x1, double &y1, double &x2,
                     double &y2, bool &display) {
  double relx2 = x2 - x1;
  double rely2 = y2 - y1;
  double leftproduct = (xleft - x1) * rely2;
  double bottomproduct = (ybottom - y1) * relx2;
  if (bottomproduct > leftproduct) {
    display = false; // The line misses the window.
  } else {
    if (x2 <= xright) {
      x2 = x1 + bottomproduct / rely2;
      y2 = ybottom;
    } else {
      double rightproduct = (xright - x1) * rely2;
      if (bottomproduct > rightproduct) {
        x2 = x1 + bottomproduct / rely2;
        y2 = ybottom;
      } else {
        y2 = y1 + rightproduct / relx2;
        x2 = xright;
      }
    }
    y1 = y1 + leftproduct / relx2;
    x1 = xleft;
    display = true;
  }
}

// P1 is beside the left edge.
static void leftedge(double xleft, double ytop, double xright, double ybottom,
                     double &x1, double &y1, double &x2, double &y2,
                     bool &display) {
  if (x2 < xleft) {
    display = false;
  } else if (y2 < ybottom) {
    p2bottom(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display);
  } else if (y2 > ytop) {
    reflectxaxis(x1, y1);
    reflectxaxis(x2, y2);
    p2bottom(xleft, -ybottom, xright, -ytop, x1, y1, x2, y2, display);
    reflectxaxis(x1, y1);
    reflectxaxis(x2, y2);
  } else {
    double relx2 = x2 - x1;
    double rely2 = y2 - y1;
    if (x2 > xright) {
      y2 = y1 + rely2 * (xright - x1) / relx2;
      x2 = xright;
    }
    y1 = y1 + rely2 * (xleft - x1) / relx2;
    x1 = xleft;
    display = true;
  }
}

// P1 is left of the window.
static void leftcolumn(double xleft, double ytop, double xright, double ybottom,
                       double &x1, double &y1, double &x2, double &y2,
                       bool &display) {
  if (x2 < xleft) {
    display = false;
  } else if (y1 > ytop) {
    topleftcorner(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display);
  } else if (y1 < ybottom) {
    reflectxaxis(x1, y1);
    reflectxaxis(x2, y2);
    topleftcorner(xleft, -ybottom, xright, -ytop, x1, y1, x2, y2, display);
    reflectxaxis(x1, y1);
    reflectxaxis(x2, y2);
  } else {
    leftedge(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display);
  }
}

// P1 is inside; P2 is in the top left corner.
static void p2lefttop(double xleft, double ytop, double /*xright*/,
                      double /*ybottom*/, double &x1, double &y1, double &x2,
                      double &y2) {
  double relx2 = x2 - x1;
  double rely2 = y2 - y1;
  double leftproduct = rely2 * (xleft - x1);
  double topproduct = relx2 * (ytop - y1);
  if (topproduct > leftproduct) {
    x2 = x1 + topproduct / rely2;
    y2 = ytop;
  } else {
    y2 = y1 + leftproduct / relx2;
    x2 = xleft;
  }
}

// P1 is inside; P2 is left of the window.
static void p2left(double xleft, double ytop, double xright, double ybottom,
                   double &x1, double &y1, double &x2, double &y2) {
  if (y2 > ytop) {
    p2lefttop(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
  } else if (y2 < ybottom) {
    rotate90c(x1, y1);
    rotate90c(x2, y2);
    p2lefttop(ybottom, -xleft, ytop, -xright, x1, y1, x2, y2);
    rotate270c(x1, y1);
    rotate270c(x2, y2);
  } else {
    y2 = y1 + (y2 - y1) * (xleft - x1) / (x2 - x1);
    x2 = xleft;
  }
}

// P1 is inside.
static void inside(double xleft, double ytop, double xright, double ybottom,
                   double &x1, double &y1, double &x2, double &y2,
                   bool &display) {
  display = true;
  if (x2 < xleft) {
    p2left(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
  } else if (x2 > xright) {
    rotate180c(x1, y1);
    rotate180c(x2, y2);
    p2left(-xright, -ybottom, -xleft, -ytop, x1, y1, x2, y2);
    rotate180c(x1, y1);
    rotate180c(x2, y2);
  } else if (y2 > ytop) {
    x2 = x1 + (x2 - x1) * (ytop - y1) / (y2 - y1);
    y2 = ytop;
  } else if (y2 < ybottom) {
    x2 = x1 + (x2 - x1) * (ybottom - y1) / (y2 - y1);
    y2 = ybottom;
  }
}

// P1 is neither left nor right of the window.
static void centrecolumn(double xleft, double ytop, double xright,
                         double ybottom, double &x1, double &y1, double &x2,
                         double &y2, bool &display) {
  if (y1 > ytop) {
    rotate270c(x1, y1);
    rotate270c(x2, y2);
    leftedge(-ytop, xright, -ybottom, xleft, x1, y1, x2, y2, display);
    rotate90c(x1, y1);
    rotate90c(x2, y2);
  } else if (y1 < ybottom) {
    rotate90c(x1, y1);
    rotate90c(x2, y2);
    leftedge(ybottom, -xleft, ytop, -xright, x1, y1, x2, y2, display);
    rotate270c(x1, y1);
    rotate270c(x2, y2);
  } else {
    inside(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display);
  }
}

// Clips the segment from (x1, y1) to (x2, y2), in place, to a closed window.
// Returns whether any of it is visible.
bool clip(double xleft, double ytop, double xright, double ybottom, double &x1,
          double &y1, double &x2, double &y2) {
  bool display;
  if (x1 < xleft) {
    leftcolumn(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display);
  } else if (x1 > xright) {
    rotate180c(x1, y1);
    rotate180c(x2, y2);
    leftcolumn(-xright, -ybottom, -xleft, -ytop, x1, y1, x2, y2, display);
    rotate180c(x1, y1);
    rotate180c(x2, y2);
  } else {
    centrecolumn(xleft, ytop, xright, ybottom, x1, y1, x2, y2, display);
  }
  return display;
}
