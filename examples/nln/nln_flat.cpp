// The Nicholl-Lee-Nicholl line clipper (SIGGRAPH 1987) in its symmetric form.
//
// Each procedure handles one position of the segment P1 P2. The other positions
// are rotated or reflected onto it, and back again. Names are the paper's.

// Clips the segment from (x1, y1) to (x2, y2), in place, to a closed window.
// Returns whether any of it is visible.
// Flattened by symflat. Assumes that objects that arrive by different
// parameters, members or globals do not overlap, and that the sign of a zero
// result does not matter.
bool clip(double xleft, double ytop, double xright, double ybottom, double &x1,
          double &y1, double &x2, double &y2) {
  bool display;
  if (x1 < xleft) {
    // leftcolumn
    if (x2 < xleft) {
      display = false;
    } else if (y1 > ytop) {
      // topleftcorner
      if (y2 > ytop) {
        display = false;
      } else {
        double relx2 = x2 - x1;
        double rely2 = y2 - y1;
        double topproduct = (ytop - y1) * relx2;
        double leftproduct = (xleft - x1) * rely2;
        if (topproduct > leftproduct) {
          // leftbottomregion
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
        } else {
          // leftbottomregion, reflected in the antidiagonal
          if (x2 <= xright) {
            if (y2 < ybottom) {
              x2 = x1 - (y1 - ybottom) * relx2 / rely2;
              y2 = ybottom;
            }
            x1 = x1 + topproduct / rely2;
            y1 = ytop;
            display = true;
          } else {
            double rightproduct = (xright - x1) * rely2;
            if (rightproduct > topproduct) {
              display = false; // The line misses the window.
            } else {
              if (y2 < ybottom) {
                double bottomproduct = (ybottom - y1) * relx2;
                if (rightproduct > bottomproduct) {
                  y2 = y1 + rightproduct / relx2;
                  x2 = xright;
                } else {
                  x2 = x1 + bottomproduct / rely2;
                  y2 = ybottom;
                }
              } else {
                y2 = y1 + rightproduct / relx2;
                x2 = xright;
              }
              x1 = x1 + topproduct / rely2;
              y1 = ytop;
              display = true;
            }
          }
        }
      }
    } else if (y1 < ybottom) {
      // topleftcorner, y mirrored
      if (y2 < ybottom) {
        display = false;
      } else {
        double relx2 = x2 - x1;
        double rely2 = y1 - y2;
        double bottomproduct = (y1 - ybottom) * relx2;
        double leftproduct = (xleft - x1) * rely2;
        if (bottomproduct > leftproduct) {
          // leftbottomregion, y mirrored
          if (y2 <= ytop) {
            if (x2 > xright) {
              y2 = y1 - (xright - x1) * rely2 / relx2;
              x2 = xright;
            }
            y1 = y1 - leftproduct / relx2;
            x1 = xleft;
            display = true;
          } else {
            double topproduct = (y1 - ytop) * relx2;
            if (topproduct > leftproduct) {
              display = false; // The line misses the window.
            } else {
              if (x2 > xright) {
                double rightproduct = (xright - x1) * rely2;
                if (topproduct > rightproduct) {
                  x2 = x1 + topproduct / rely2;
                  y2 = ytop;
                } else {
                  y2 = y1 - rightproduct / relx2;
                  x2 = xright;
                }
              } else {
                x2 = x1 + topproduct / rely2;
                y2 = ytop;
              }
              y1 = y1 - leftproduct / relx2;
              x1 = xleft;
              display = true;
            }
          }
        } else {
          // leftbottomregion, rotated 90 degrees
          if (x2 <= xright) {
            if (y2 > ytop) {
              x2 = x1 - (ytop - y1) * relx2 / rely2;
              y2 = ytop;
            }
            x1 = x1 + bottomproduct / rely2;
            y1 = ybottom;
            display = true;
          } else {
            double rightproduct = (xright - x1) * rely2;
            if (rightproduct > bottomproduct) {
              display = false; // The line misses the window.
            } else {
              if (y2 > ytop) {
                double topproduct = (y1 - ytop) * relx2;
                if (rightproduct > topproduct) {
                  y2 = y1 - rightproduct / relx2;
                  x2 = xright;
                } else {
                  x2 = x1 + topproduct / rely2;
                  y2 = ytop;
                }
              } else {
                y2 = y1 - rightproduct / relx2;
                x2 = xright;
              }
              x1 = x1 + bottomproduct / rely2;
              y1 = ybottom;
              display = true;
            }
          }
        }
      }
    } else {
      // leftedge
      if (y2 < ybottom) {
        // p2bottom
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
      } else if (y2 > ytop) {
        // p2bottom, y mirrored
        double relx2 = x2 - x1;
        double rely2 = y1 - y2;
        double leftproduct = (xleft - x1) * rely2;
        double topproduct = (y1 - ytop) * relx2;
        if (topproduct > leftproduct) {
          display = false; // The line misses the window.
        } else {
          if (x2 <= xright) {
            x2 = x1 + topproduct / rely2;
            y2 = ytop;
          } else {
            double rightproduct = (xright - x1) * rely2;
            if (topproduct > rightproduct) {
              x2 = x1 + topproduct / rely2;
              y2 = ytop;
            } else {
              y2 = y1 - rightproduct / relx2;
              x2 = xright;
            }
          }
          y1 = y1 - leftproduct / relx2;
          x1 = xleft;
          display = true;
        }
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
  } else if (x1 > xright) {
    // leftcolumn, rotated 180 degrees
    if (x2 > xright) {
      display = false;
    } else if (y1 < ybottom) {
      // topleftcorner, rotated 180 degrees
      if (y2 < ybottom) {
        display = false;
      } else {
        double relx2 = x1 - x2;
        double rely2 = y1 - y2;
        double bottomproduct = (y1 - ybottom) * relx2;
        double rightproduct = (x1 - xright) * rely2;
        if (bottomproduct > rightproduct) {
          // leftbottomregion, rotated 180 degrees
          if (y2 <= ytop) {
            if (x2 < xleft) {
              y2 = y1 - (x1 - xleft) * rely2 / relx2;
              x2 = xleft;
            }
            y1 = y1 - rightproduct / relx2;
            x1 = xright;
            display = true;
          } else {
            double topproduct = (y1 - ytop) * relx2;
            if (topproduct > rightproduct) {
              display = false; // The line misses the window.
            } else {
              if (x2 < xleft) {
                double leftproduct = (x1 - xleft) * rely2;
                if (topproduct > leftproduct) {
                  x2 = x1 - topproduct / rely2;
                  y2 = ytop;
                } else {
                  y2 = y1 - leftproduct / relx2;
                  x2 = xleft;
                }
              } else {
                x2 = x1 - topproduct / rely2;
                y2 = ytop;
              }
              y1 = y1 - rightproduct / relx2;
              x1 = xright;
              display = true;
            }
          }
        } else {
          // leftbottomregion, reflected in the diagonal
          if (x2 >= xleft) {
            if (y2 > ytop) {
              x2 = x1 + (ytop - y1) * relx2 / rely2;
              y2 = ytop;
            }
            x1 = x1 - bottomproduct / rely2;
            y1 = ybottom;
            display = true;
          } else {
            double leftproduct = (x1 - xleft) * rely2;
            if (leftproduct > bottomproduct) {
              display = false; // The line misses the window.
            } else {
              if (y2 > ytop) {
                double topproduct = (y1 - ytop) * relx2;
                if (leftproduct > topproduct) {
                  y2 = y1 - leftproduct / relx2;
                  x2 = xleft;
                } else {
                  x2 = x1 - topproduct / rely2;
                  y2 = ytop;
                }
              } else {
                y2 = y1 - leftproduct / relx2;
                x2 = xleft;
              }
              x1 = x1 - bottomproduct / rely2;
              y1 = ybottom;
              display = true;
            }
          }
        }
      }
    } else if (y1 > ytop) {
      // topleftcorner, x mirrored
      if (y2 > ytop) {
        display = false;
      } else {
        double relx2 = x1 - x2;
        double rely2 = y2 - y1;
        double topproduct = (ytop - y1) * relx2;
        double rightproduct = (x1 - xright) * rely2;
        if (topproduct > rightproduct) {
          // leftbottomregion, x mirrored
          if (y2 >= ybottom) {
            if (x2 < xleft) {
              y2 = y1 + (x1 - xleft) * rely2 / relx2;
              x2 = xleft;
            }
            y1 = y1 + rightproduct / relx2;
            x1 = xright;
            display = true;
          } else {
            double bottomproduct = (ybottom - y1) * relx2;
            if (bottomproduct > rightproduct) {
              display = false; // The line misses the window.
            } else {
              if (x2 < xleft) {
                double leftproduct = (x1 - xleft) * rely2;
                if (bottomproduct > leftproduct) {
                  x2 = x1 - bottomproduct / rely2;
                  y2 = ybottom;
                } else {
                  y2 = y1 + leftproduct / relx2;
                  x2 = xleft;
                }
              } else {
                x2 = x1 - bottomproduct / rely2;
                y2 = ybottom;
              }
              y1 = y1 + rightproduct / relx2;
              x1 = xright;
              display = true;
            }
          }
        } else {
          // leftbottomregion, rotated 270 degrees
          if (x2 >= xleft) {
            if (y2 < ybottom) {
              x2 = x1 + (y1 - ybottom) * relx2 / rely2;
              y2 = ybottom;
            }
            x1 = x1 - topproduct / rely2;
            y1 = ytop;
            display = true;
          } else {
            double leftproduct = (x1 - xleft) * rely2;
            if (leftproduct > topproduct) {
              display = false; // The line misses the window.
            } else {
              if (y2 < ybottom) {
                double bottomproduct = (ybottom - y1) * relx2;
                if (leftproduct > bottomproduct) {
                  y2 = y1 + leftproduct / relx2;
                  x2 = xleft;
                } else {
                  x2 = x1 - bottomproduct / rely2;
                  y2 = ybottom;
                }
              } else {
                y2 = y1 + leftproduct / relx2;
                x2 = xleft;
              }
              x1 = x1 - topproduct / rely2;
              y1 = ytop;
              display = true;
            }
          }
        }
      }
    } else {
      // leftedge, rotated 180 degrees
      if (y2 > ytop) {
        // p2bottom, rotated 180 degrees
        double relx2 = x1 - x2;
        double rely2 = y1 - y2;
        double rightproduct = (x1 - xright) * rely2;
        double topproduct = (y1 - ytop) * relx2;
        if (topproduct > rightproduct) {
          display = false; // The line misses the window.
        } else {
          if (x2 >= xleft) {
            x2 = x1 - topproduct / rely2;
            y2 = ytop;
          } else {
            double leftproduct = (x1 - xleft) * rely2;
            if (topproduct > leftproduct) {
              x2 = x1 - topproduct / rely2;
              y2 = ytop;
            } else {
              y2 = y1 - leftproduct / relx2;
              x2 = xleft;
            }
          }
          y1 = y1 - rightproduct / relx2;
          x1 = xright;
          display = true;
        }
      } else if (y2 < ybottom) {
        // p2bottom, x mirrored
        double relx2 = x1 - x2;
        double rely2 = y2 - y1;
        double rightproduct = (x1 - xright) * rely2;
        double bottomproduct = (ybottom - y1) * relx2;
        if (bottomproduct > rightproduct) {
          display = false; // The line misses the window.
        } else {
          if (x2 >= xleft) {
            x2 = x1 - bottomproduct / rely2;
            y2 = ybottom;
          } else {
            double leftproduct = (x1 - xleft) * rely2;
            if (bottomproduct > leftproduct) {
              x2 = x1 - bottomproduct / rely2;
              y2 = ybottom;
            } else {
              y2 = y1 + leftproduct / relx2;
              x2 = xleft;
            }
          }
          y1 = y1 + rightproduct / relx2;
          x1 = xright;
          display = true;
        }
      } else {
        double relx2 = x1 - x2;
        double rely2 = y1 - y2;
        if (x2 < xleft) {
          y2 = y1 - rely2 * (x1 - xleft) / relx2;
          x2 = xleft;
        }
        y1 = y1 - rely2 * (x1 - xright) / relx2;
        x1 = xright;
        display = true;
      }
    }
  } else {
    // centrecolumn
    if (y1 > ytop) {
      // leftedge, rotated 270 degrees
      if (y2 > ytop) {
        display = false;
      } else if (x2 < xleft) {
        // p2bottom, rotated 270 degrees
        double rely2 = y1 - y2;
        double relx2 = x2 - x1;
        double topproduct = (y1 - ytop) * relx2;
        double leftproduct = (xleft - x1) * rely2;
        if (leftproduct > topproduct) {
          display = false; // The line misses the window.
        } else {
          if (y2 >= ybottom) {
            y2 = y1 - leftproduct / relx2;
            x2 = xleft;
          } else {
            double bottomproduct = (y1 - ybottom) * relx2;
            if (leftproduct > bottomproduct) {
              y2 = y1 - leftproduct / relx2;
              x2 = xleft;
            } else {
              x2 = x1 + bottomproduct / rely2;
              y2 = ybottom;
            }
          }
          x1 = x1 + topproduct / rely2;
          y1 = ytop;
          display = true;
        }
      } else if (x2 > xright) {
        // p2bottom, reflected in the antidiagonal
        double rely2 = y1 - y2;
        double relx2 = x1 - x2;
        double topproduct = (y1 - ytop) * relx2;
        double rightproduct = (x1 - xright) * rely2;
        if (rightproduct > topproduct) {
          display = false; // The line misses the window.
        } else {
          if (y2 >= ybottom) {
            y2 = y1 - rightproduct / relx2;
            x2 = xright;
          } else {
            double bottomproduct = (y1 - ybottom) * relx2;
            if (rightproduct > bottomproduct) {
              y2 = y1 - rightproduct / relx2;
              x2 = xright;
            } else {
              x2 = x1 - bottomproduct / rely2;
              y2 = ybottom;
            }
          }
          x1 = x1 - topproduct / rely2;
          y1 = ytop;
          display = true;
        }
      } else {
        double rely2 = y1 - y2;
        double relx2 = x2 - x1;
        if (y2 < ybottom) {
          x2 = x1 + relx2 * (y1 - ybottom) / rely2;
          y2 = ybottom;
        }
        x1 = x1 + relx2 * (y1 - ytop) / rely2;
        y1 = ytop;
        display = true;
      }
    } else if (y1 < ybottom) {
      // leftedge, rotated 90 degrees
      if (y2 < ybottom) {
        display = false;
      } else if (x2 > xright) {
        // p2bottom, rotated 90 degrees
        double rely2 = y2 - y1;
        double relx2 = x1 - x2;
        double bottomproduct = (ybottom - y1) * relx2;
        double rightproduct = (x1 - xright) * rely2;
        if (rightproduct > bottomproduct) {
          display = false; // The line misses the window.
        } else {
          if (y2 <= ytop) {
            y2 = y1 + rightproduct / relx2;
            x2 = xright;
          } else {
            double topproduct = (ytop - y1) * relx2;
            if (rightproduct > topproduct) {
              y2 = y1 + rightproduct / relx2;
              x2 = xright;
            } else {
              x2 = x1 - topproduct / rely2;
              y2 = ytop;
            }
          }
          x1 = x1 - bottomproduct / rely2;
          y1 = ybottom;
          display = true;
        }
      } else if (x2 < xleft) {
        // p2bottom, reflected in the diagonal
        double rely2 = y2 - y1;
        double relx2 = x2 - x1;
        double bottomproduct = (ybottom - y1) * relx2;
        double leftproduct = (xleft - x1) * rely2;
        if (leftproduct > bottomproduct) {
          display = false; // The line misses the window.
        } else {
          if (y2 <= ytop) {
            y2 = y1 + leftproduct / relx2;
            x2 = xleft;
          } else {
            double topproduct = (ytop - y1) * relx2;
            if (leftproduct > topproduct) {
              y2 = y1 + leftproduct / relx2;
              x2 = xleft;
            } else {
              x2 = x1 + topproduct / rely2;
              y2 = ytop;
            }
          }
          x1 = x1 + bottomproduct / rely2;
          y1 = ybottom;
          display = true;
        }
      } else {
        double rely2 = y2 - y1;
        double relx2 = x1 - x2;
        if (y2 > ytop) {
          x2 = x1 - relx2 * (ytop - y1) / rely2;
          y2 = ytop;
        }
        x1 = x1 - relx2 * (ybottom - y1) / rely2;
        y1 = ybottom;
        display = true;
      }
    } else {
      // inside
      display = true;
      if (x2 < xleft) {
        // p2left
        if (y2 > ytop) {
          // p2lefttop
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
        } else if (y2 < ybottom) {
          // p2lefttop, rotated 90 degrees
          double rely2 = y2 - y1;
          double relx2 = x1 - x2;
          double bottomproduct = relx2 * (ybottom - y1);
          double leftproduct = rely2 * (x1 - xleft);
          if (leftproduct > bottomproduct) {
            y2 = y1 + leftproduct / relx2;
            x2 = xleft;
          } else {
            x2 = x1 - bottomproduct / rely2;
            y2 = ybottom;
          }
        } else {
          y2 = y1 + (y2 - y1) * (xleft - x1) / (x2 - x1);
          x2 = xleft;
        }
      } else if (x2 > xright) {
        // p2left, rotated 180 degrees
        if (y2 < ybottom) {
          // p2lefttop, rotated 180 degrees
          double relx2 = x1 - x2;
          double rely2 = y1 - y2;
          double rightproduct = rely2 * (x1 - xright);
          double bottomproduct = relx2 * (y1 - ybottom);
          if (bottomproduct > rightproduct) {
            x2 = x1 - bottomproduct / rely2;
            y2 = ybottom;
          } else {
            y2 = y1 - rightproduct / relx2;
            x2 = xright;
          }
        } else if (y2 > ytop) {
          // p2lefttop, rotated 270 degrees
          double rely2 = y1 - y2;
          double relx2 = x2 - x1;
          double topproduct = relx2 * (y1 - ytop);
          double rightproduct = rely2 * (xright - x1);
          if (rightproduct > topproduct) {
            y2 = y1 - rightproduct / relx2;
            x2 = xright;
          } else {
            x2 = x1 + topproduct / rely2;
            y2 = ytop;
          }
        } else {
          y2 = y1 - (y1 - y2) * (x1 - xright) / (x1 - x2);
          x2 = xright;
        }
      } else if (y2 > ytop) {
        x2 = x1 + (x2 - x1) * (ytop - y1) / (y2 - y1);
        y2 = ytop;
      } else if (y2 < ybottom) {
        x2 = x1 + (x2 - x1) * (ybottom - y1) / (y2 - y1);
        y2 = ybottom;
      }
    }
  }
  return display;
}
