# Orders by depot, with a subtotal for each depot and a grand total.
# The depot is z, because a change in a later letter also breaks all earlier ones.
fs ,
z: f1 .   q: f3 .   p: f4 .

if "break(z) & !first()" then
    /subtotal/ 8   print "fmt(#0,'f',2)" 30.8 right   write
    set "#0:=0"
endif

f2 8.16   id q nw.5 right   print "fmt(q*p,'f',2)" 30.8 right
set "#0+=q*p; #1+=q*p"
break z   id z 1   # only on a depot's first line

eof
/subtotal/ 8   print "fmt(#0,'f',2)" 30.8 right   write
/total/ 1      print "fmt(#1,'f',2)" 30.8 right
