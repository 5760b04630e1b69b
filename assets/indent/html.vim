call vigrid#indent#markup#begin('area base br col embed hr img input link meta source track wbr', 'script style')
