title: Stripes on a fish
description: A Turing pattern grows inside the dark part of a picture.
parameters:
  A: { value: 7.6, min: 6.6, max: 9 }
  B: { value: 4.3, min: 3.6, max: 4.8 }
domain: { x: [-32, 32], y: [-20, 20] }
shape: { skin: picture < 0.5 }
equations:
  - u_t = B + u^2*v - (A + 1)*u + lap(u)
  - v_t = A*u - u^2*v + 8*lap(v)
initial:
  - u = B + 0.2*cos(1.2*x) + random() - 0.5
  - v = A/B
boundary:
  skin: [u_n = 0, v_n = 0]
seed: 1
grid: { points: [161, 101] }
time: { end: 20, tolerance: 1e-3 }
# The name of a PNG file serves too. The playground takes a file that is dropped on it.
data:
  picture: >-
    data:image/png;base64,
    iVBORw0KGgoAAAANSUhEUgAAAYAAAADwAQAAAAAh6Y5nAAAEFElEQVR42u3aO3KkMBAG4KYICDkCR+FocDQdhSMo
    VKAS67FBqFuv/qfWwdbOhC4+Qz8QSIJO8Ecf8AGnnzDgiWYIENGAAPsFaAPA63ha9cB9g0UPzDeY1SB8H0+TGvxc
    EY1qYEBwXZEeOBQcKNhBcIegBg4FBwp2EMQQtK3hUHCgwESgbG8CgX+A7o57Ylbe0wcK9gfohpnneFINZEnMupHP
    ouApW9Z7YxEkIUzy3CWQhCALbb6yRq0QZKFfdaFWCKJu/vUfqBWCqJstgjQEylqmAJJGkmXYX1mgRiPJMlAJsCua
    sqEhB2mORBl8CYT0eFEGWwLsBKIMRwE4drwogymAnYM8fwKIE1DeAgKIEwx5Pjjw1AI+B0cTuBxQE9ifylA9ZAGO
    DBgJKK8pA9nxvHC7BL4Drmahao5EL4UM7DmYWyDkx7MbyF8XSdWkirw6CQohsKitBKYEVtk3ydhaOj6NWgJfBKPs
    gwe4IhhEoYcHFGNOoyYBTBmsHCRPoPLxT9RBgFABEy/0FIGvgIEX+gG2AqgGjhrYWGfMEZgaWFjaH1A7PqbpuDk1
    k/Q0h+HAV8HA7sf1Bq4KeGG3G9g6WNNrjsDUwZKC+Pqz18GUBhlB/fgrTS5mgNpZvaO2HPgW2J66jTf4OeHRiNrE
    eCiecA6NqHcOzE/C93rUT2NR9FutGk+Qyw2uvx/VWjsOwpUyW+3w42mTeMKx2oJD7ITtAq4NaPXEgb1S1qzfXXS6
    y6gAww2MEow32C8QtOBOXg9MFwhaML8L4sDcA8sF4jjrlcBqwXqBAwWGOr3E7u53wE7t+4EPOBRHscZjqAy21gib
    ghBzsGNgDqQDd/YHq7l/EtD9vQ3crwH6L8H262B9E6hb4x5mYBDUYH4TnGowsWFG8RvfBQa6gxTjV/bYtd0Kiwe7
    618Jf3Xw/fTzl5PQ7znx+tMPVbxg7Yrss1e4o98Q/CXR9puav4a6/p3MX3RDf3ARr9LdmOXLuunFLKcDRy9mOeFw
    vbFFTml8L+Zs0tR77GTTMoNO/A50aukInLwGQqfHOzoBN39rig8vIlSXKU5CF0IMutRi0cUchy4XBXRBqly61pIX
    vKgGL9vBC4Pw0mMpiKUJfHs1NF8+hRdo8SVg1wb5IjO8jI0vlMNL8Vnteov9+HYCvGGBb4mIRG3dTRdxUWt/W4eL
    pb9xxONYFFtTTMyKzS92VZNmey0dBUfNBl46HgynYouQXdOp2YRMr+nUbHOmfb5pNlLTIFbNVm0axKLaDE56cNF+
    mWOru/4V4FEQql8udD4h0YPqZzOdr1r0wCG7+EmagC+kkC8R0jTpwYEChwKPghP5XiOpNQAsCjwawwkDgwJL4Nd2
    AQWvdhohYJFb9MrTggE3/PsfYn7AByC/P4TvOy274YxNAAAAAElFTkSuQmCC
